namespace VarSel.Selectors;

/// <summary>
/// Gives a selection by Rayleigh quotients the bounds for its scores. It tries the routes from the cheapest on, passes
/// over those that promise nothing, and moves on when one stops ruling columns out. A wrong choice costs only time.
/// </summary>
internal sealed class Routes(AnalysedData data, SelectionOptions options, Greedy greedy)
{
    private readonly Fsca criterion = (Fsca)greedy.Criterion;
    private readonly int[] included = [.. options.Include];
    private readonly ScreenErrors errors = new();
    private (SketchNumerators Real, SketchNumerators Rehearsed)? sketched;
    private (ScreenNumerators Real, ScreenNumerators Rehearsed)? screened;
    private Rehearsal? rehearsal;
    private RowGram? exact;
    private Step step = Step.Gram;
    private int columnsBefore;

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

    private Prospects Prospects => new(options, (int)data.Means.Rows, Variables);

    private ForcedRoute? Forced => data.Options.ForcedRoute;

    /// <summary>The sketch runs on the processor, so not for someone who has named a GPU.</summary>
    private bool MaySketch => (Forced is null ? Prospects.MaySketch : Forced.Route == SelectionRoute.Sketch)
        && data.Engine.DeviceFor(0, Variables) is CpuDevice;

    private Device? ScreenDevice =>
        (Forced is null ? Prospects.MayScreen : Forced.Route == SelectionRoute.Screen) ? data.ScreenDevice() : null;

    /// <summary>Starts the factor and the criterion's numerators on the first route that promises anything.</summary>
    public void Start()
    {
        step = Step.Gram;
        if (data.RowsWithoutGram is not null && (MaySketch || ScreenDevice is not null))
        {
            data.Start(exact = data.RowGram());
            columnsBefore = exact.ExactColumns;
            data.Sketch.FindRange(Forced?.SketchRank ?? Prospects.SketchRank, criterion.Weights, exact.Diagonal);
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
        if (step == Step.Screen && !TryRehearseOnScreen())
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

    private bool TrySketch()
    {
        Sketch sketch = data.Sketch;
        if (!MaySketch || !IsPromising())
        {
            return false;
        }

        sketch.Reach(Sketch.Stage.Loose);
        if (!IsPromising())
        {
            return false;
        }

        if (step == Step.TightSketch || Forced is not null || !Prospects.FavourLooseBound(sketch))
        {
            step = Step.TightSketch;
            sketch.Reach(Sketch.Stage.Tight);
        }

        // The sketch guesses too roughly for its rehearsal to be a verdict, so the real run goes ahead either way.
        sketched ??= (new(data.Factor, sketch), new(data.RehearsalFactor, sketch, caution: 1.3));
        int limit = Limit(step == Step.TightSketch ? Prospects.SketchColumns : Prospects.Tightening);
        exact!.Prefetch(Rehearse(sketch.Guess(exact.Diagonal), sketched.Value.Rehearsed, limit).Columns);
        Take(sketched.Value.Real, limit);
        return true;

        bool IsPromising() => Forced is not null || Prospects.FavourSketch(sketch);
    }

    private bool TryScreen()
    {
        if ((Forced is null && !Prospects.FavourScreen(data.Sketch)) || ScreenDevice is not { } device)
        {
            return false;
        }

        ReadOnlySpan<double> weights = criterion.Weights;
        GramOperator screen = data.LoadScreen(device, weights, errors);
        screened ??= (new(data.Factor), new(data.RehearsalFactor, caution: 1.05));
        screened.Value.Real.Use(screen, errors, weights, exact!.Diagonal, data.Sketch.RelativeError);
        screened.Value.Rehearsed.Use(screen, errors, weights, exact.Diagonal, data.Sketch.RelativeError);
        return TryRehearseOnScreen();
    }

    private bool TryRehearseOnScreen()
    {
        (ScreenNumerators real, ScreenNumerators rehearsed) = screened!.Value;
        Rehearsal guess = Rehearse(real.Recursion.StandIn!, rehearsed, Limit(Prospects.ScreenColumns));
        if (!guess.IsComplete)
        {
            return false;
        }

        // With the guessed picks' exact factor, the screen's products for all the steps are one batch too.
        exact!.Prefetch(guess.Columns);
        greedy.Restart(guess.Picks);
        real.Recursion.Anticipate(criterion.Weights, included.Length);
        Take(real, Limit(2 * Prospects.ScreenColumns));
        return true;
    }

    private Rehearsal Rehearse(GramOperator standIn, ColumnNumerators numerators, int limit)
    {
        Factor factor = data.RehearsalFactor;
        factor.Start(standIn, data.Factor.MaxRank);
        rehearsal ??= new(factor, (Fsca)Method.Of(options.Method).NewCriterion(factor, data, options), options);
        rehearsal.Run(numerators, criterion.Prices, included, limit, Limit(Prospects.MostPicks));
        return rehearsal;
    }

    private void Take(ColumnNumerators numerators, int limit)
    {
        numerators.ColumnLimit = columnsBefore + limit;
        criterion.Numerators = numerators;
    }

    private int Limit(int columns) => Forced is null ? columns : Variables + 1;
}
