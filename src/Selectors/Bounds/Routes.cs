namespace VarSel.Selectors;

/// <summary>
/// Chooses how a selection by Rayleigh quotients bounds its scores. It tries the routes from the cheapest on, passes
/// over those that promise nothing, and moves on when one stops ruling columns out. A wrong choice costs only time.
/// </summary>
internal sealed class Routes
{
    public const int SketchRank = 16;

    /// <summary>The picks that a sketch can follow.</summary>
    private const int SketchPicks = 12;

    /// <summary>A Gram product that takes fewer multiply-adds than this for each cell of X is as quick as a sketch.</summary>
    private const int LeastGramCost = 320;

    /// <summary>Tightening the sketch's bound costs about as much as this many exact columns.</summary>
    private const int ColumnsPerTightening = 40;

    /// <summary>How many times smaller than |E|_F² the tight bound is, at best.</summary>
    private const double BestTightening = 30;

    private readonly AnalysedData data;
    private readonly SelectionOptions options;
    private readonly Fsca criterion;
    private readonly SketchNumerators sketched;
    private readonly ScreenNumerators screened;
    private readonly Greedy greedy;
    private readonly int[] included;
    private readonly ScreenErrors errors = new();
    private Rehearsal? rehearsal;
    private RowGram? exact;
    private Step step = Step.Gram;
    private int columnsBefore;

    public Routes(AnalysedData data, SelectionOptions options, Greedy greedy)
    {
        this.data = data;
        this.options = options;
        this.greedy = greedy;
        included = [.. options.Include];
        criterion = (Fsca)greedy.Criterion;
        sketched = new(data.Factor, data.Sketch);
        screened = new(data.Factor);
    }

    private enum Step
    {
        LooseSketch,
        TightSketch,
        Screen,
        Gram,
    }

    public SelectionRoute Route => step switch
    {
        Step.Gram => SelectionRoute.Gram,
        Step.Screen => SelectionRoute.Screen,
        _ => SelectionRoute.Sketch,
    };

    public int ExactColumns => step == Step.Gram ? Variables : exact!.ExactColumns - columnsBefore;

    private int Variables => data.Means.Variables;

    private int Observations => (int)data.Means.Rows;

    private bool IsWide => GramForm.IsWide(Observations, Variables);

    /// <summary>The multiply-adds for each cell of X on the Gram route, which is also its price in exact columns.</summary>
    private int GramCost => IsWide ? Observations : Variables / 2;

    private ForcedRoute? Forced => data.Options.ForcedRoute;

    /// <summary>Starts the factor and the criterion's numerators on the first route that promises anything.</summary>
    public void Start()
    {
        step = Step.Gram;
        if (data.RowsWithoutGram is not null && (MaySketch() || MayScreen()))
        {
            Factor factor = data.Start(exact = data.RowGram());
            columnsBefore = exact.ExactColumns;
            ReadOnlySpan<double> weights = criterion.Weights;
            data.Sketch.FindRange(Forced?.SketchRank ?? SketchRank, weights, factor.Cpu.Simd.Dot(factor.Totals, weights));
            step = Step.LooseSketch;
        }

        Settle();
    }

    /// <summary>Gives up the present route, and starts on the next that promises anything.</summary>
    public void MoveOn()
    {
        step++;
        Settle();
    }

    /// <summary>Gets the present route ready for the same selection at other prices.</summary>
    public void Repeat()
    {
        if (step == Step.Screen && !TryRehearse(rehearsal!))
        {
            MoveOn();
        }
    }

    private void Settle()
    {
        while (step < Step.Gram && !(step == Step.Screen ? TryScreen() : TrySketch()))
        {
            step = step == Step.Screen ? Step.Gram : Step.Screen;
        }

        if (step == Step.Gram)
        {
            data.Start(data.WholeGram());
            criterion.Numerators = criterion.Recursion;
        }
    }

    /// <summary>The sketch runs on the processor, so not for someone who has named a GPU.</summary>
    private bool MaySketch() => Forced is { } forced
        ? forced.Route == SelectionRoute.Sketch && data.Engine.DeviceFor(0, Variables) is not null
        : GramCost >= LeastGramCost && (options.EffectiveVarianceTarget is not null || options.Count <= SketchPicks)
            && data.Engine.DeviceFor(0, Variables) is CpuDevice;

    private bool MayScreen() => (Forced is { } forced
        ? forced.Route == SelectionRoute.Screen
        : GramCost >= LeastGramCost && !IsWide
            && (options.EffectiveVarianceTarget is not null || options.Count <= GramCost / 8))
        && data.ScreenDevice() is not null;

    private bool TrySketch()
    {
        if (!MaySketch() || (Forced is null && !IsSketchPromising()))
        {
            return false;
        }

        bool isTight = step == Step.TightSketch || Forced is not null;
        data.Sketch.Reach(isTight ? Sketch.Stage.Tight : Sketch.Stage.Loose);
        sketched.ColumnLimit = Limit(isTight ? GramCost / (IsWide ? 2 : 6) : ColumnsPerTightening);
        criterion.Numerators = sketched;
        return true;
    }

    /// <summary>Whether the picks are likely to end while they still gain more than the bound on the remainder.</summary>
    private bool IsSketchPromising()
    {
        double unexplained = data.Sketch.Unexplained;
        return (options.Count <= SketchPicks && data.Sketch.Strengths[options.Count.Value - 1] > unexplained / BestTightening)
            || unexplained < (data.Sketch.Reached == Sketch.Stage.Range ? 4 : 1) * LeftAtTarget();
    }

    /// <summary>The variance that may be left at the end, by the criterion's weights; 0 without a target.</summary>
    private double LeftAtTarget() =>
        (1 - ((options.EffectiveVarianceTarget ?? 100) / 100)) * data.Factor.Cpu.Simd.Dot(data.Factor.Totals, criterion.Weights);

    private bool TryScreen()
    {
        // Past the sketch no pick gains much more than its last component did.
        Sketch sketch = data.Sketch;
        bool isFew = options.Count <= GramCost / 8
            || sketch.Unexplained - LeftAtTarget() < sketch.Strengths[^1] * GramCost / 16;
        if (!MayScreen() || (Forced is null && !isFew))
        {
            return false;
        }

        ReadOnlySpan<double> weights = criterion.Weights;
        Factor guessed = data.StartOnScreen(data.ScreenDevice()!, weights, errors);
        GramOperator screen = guessed.Gram;
        rehearsal ??= new(guessed, (Fsca)Method.Of(options.Method).NewCriterion(guessed, data, options), options);
        rehearsal.Bounds.Use(screen, errors, weights, sketch.RelativeError);
        screened.Bounds.Use(screen, errors, weights, sketch.RelativeError);
        screened.ColumnLimit = Limit(GramCost);
        criterion.Numerators = screened;
        return TryRehearse(rehearsal);
    }

    private bool TryRehearse(Rehearsal trial)
    {
        ((Fsca)trial.Greedy.Criterion).Prices = criterion.Prices;
        int limit = Forced is null ? GramCost / 2 : int.MaxValue;
        if (trial.Run(included, options.Count, options.EffectiveVarianceTarget, limit) is not { } wanted)
        {
            return false;
        }

        data.RowGram().Prefetch(wanted.Span);
        greedy.Restart(trial.Greedy.Picks);
        screened.Bounds.Recursion.Anticipate(criterion.Weights, included.Length);
        return true;
    }

    private int Limit(int columns) => Forced is null ? columnsBefore + columns : int.MaxValue;
}
