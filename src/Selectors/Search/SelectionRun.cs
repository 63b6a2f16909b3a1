using System.Diagnostics;

namespace VarSel.Selectors;

/// <summary>One method on loaded data: the included columns, the greedy steps, and what comes after them.</summary>
internal sealed class SelectionRun
{
    private readonly AnalysedData data;
    private readonly SelectionOptions options;
    private readonly Method method;
    private readonly Greedy greedy;

    /// <summary>Null if the job needs the whole Gram matrix in any case.</summary>
    private readonly Routes? routes;
    private readonly int[] included;

    /// <summary>Null unless the greedy steps are also taken by gain per cost.</summary>
    private readonly double[]? prices;
    private readonly Workspace<int> byGain = new();
    private Refinement? refinement;
    private bool isProvenOptimal;

    public SelectionRun(AnalysedData data, SelectionOptions options)
    {
        this.data = data;
        this.options = options;
        method = Method.Of(options.Method);
        included = [.. options.Include];
        greedy = new(data.Factor, method.NewCriterion(data.Factor, data, options), options);
        SelectionOptions foreseen =
            options with { Count = Limit.MostPicks(options), VarianceTarget = options.EffectiveVarianceTarget };
        routes = method.SkipsGram && !options.Refine ? new(data, foreseen, greedy) : null;
        prices = method.WeighsCosts ? Budget.PricesIfItCanBind(options) : null;
    }

    public ReadOnlySpan<int> Picks => greedy.Picks;

    public ReadOnlySpan<double> Curve => greedy.Curve;

    public StopReason StopReason =>
        ReasonToStop ?? (greedy.Eligibility.IsConstrained ? StopReason.Constrained : StopReason.Exhausted);

    private StopReason? ReasonToStop => greedy.ReasonToStop(options.Count, options.EffectiveVarianceTarget);

    /// <summary>Runs a method once.</summary>
    public static Selection Select(
        AnalysedData data, SelectionOptions options, IProgress<SelectionProgress>? progress = null)
    {
        var run = new SelectionRun(data, options);
        run.Execute(progress);
        return run.ToSelection();
    }

    /// <summary>Selects, and leaves the picks as the factor's pivots.</summary>
    public void Execute(IProgress<SelectionProgress>? progress)
    {
        Start();
        var deadline = new Deadline(options.TimeLimit);
        PickProgress? picks = progress is null ? null : new(progress);
        GrowOnAnyRoute(picks);
        if (Picks.IsEmpty)
        {
            throw new InputException(StopReason == StopReason.Constrained
                ? $"Every column that could be picked costs more than the budget of {options.Budget:G10}."
                : "Every column that varies is excluded, so there is nothing to select.");
        }

        if (prices is not null)
        {
            TryGainPerCost((Fsca)greedy.Criterion);
        }

        Improve(options.Refine, deadline, progress);
    }

    /// <summary>Takes some picks in the place of the greedy steps, and refines or optimizes them.</summary>
    public Selection ImproveFrom(IReadOnlyList<int> start)
    {
        data.Start(data.WholeGram());
        greedy.Restart([.. start]);
        Improve(refines: true, new(options.TimeLimit), null);
        return ToSelection();
    }

    /// <summary>Selects, and then goes on with the greedy steps to a later stop.</summary>
    /// <returns>The selection, the time that it took, and the whole curve.</returns>
    public (Selection, TimeSpan, double[]) ExecuteAndContinue(int count, double? target)
    {
        long start = Stopwatch.GetTimestamp();
        Execute(null);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        Selection selection = ToSelection();
        greedy.Grow(count, target, null);
        return (selection, elapsed, Curve.ToArray());
    }

    public Selection ToSelection() => new(Picks.ToArray(), Curve.ToArray())
    {
        StopReason = StopReason,
        Cost = options.Costs is { } costs ? Picks.ToArray().Sum(pick => costs[pick]) : null,
        Bands = data.Layout.BandsOf(Picks.ToArray()),
        VarianceUncertainty = data.Factor.Variance.Percent(data.Factor.GainError),
        Method = options.Method,
        ScoresEvaluated = greedy.Search.ScoresEvaluated,
        IsProvenOptimal = isProvenOptimal,
        HasConverged = greedy.Criterion.HasConverged,
        Route = routes?.Route ?? SelectionRoute.Gram,
        ExactColumns = routes?.ExactColumns ?? data.Means.Variables,
        BackendName = data.Engine.BackendName ?? "",
        BackendNote = data.Engine.Note,
    };

    private void Start()
    {
        if (routes is null)
        {
            data.Start(data.WholeGram());
        }

        routes?.Start();
    }

    private void GrowOnAnyRoute(PickProgress? progress)
    {
        for (Grow(progress); greedy.Search.IsStuck; Grow(progress))
        {
            routes!.MoveOn();
        }
    }

    private void Grow(PickProgress? progress)
    {
        greedy.Restart(included);
        if (Picks.Length < included.Length)
        {
            int column = included[Picks.CommonPrefixLength(included)];
            string fault = data.Factor.Totals[column] > 0 ? "a combination of those included before it" : "constant";
            throw new InputException(
                $"The included column {options.Describe(column)} is {fault}, so it explains nothing. Leave it out.");
        }

        progress?.Report(Curve);
        greedy.Criterion.Start();
        greedy.Grow(options.Count, options.EffectiveVarianceTarget, progress);
    }

    /// <summary>Picks again by gain per cost, and keeps the picks that explain more (Leskovec et al. 2007).</summary>
    private void TryGainPerCost(Fsca criterion)
    {
        byGain.CopyFrom(Picks);
        (double explained, long scores) = (Curve[^1], greedy.Search.ScoresEvaluated);
        bool wasSmall = greedy.HasMetSmallGain;
        try
        {
            criterion.Prices = prices;
            routes?.Repeat();
            GrowOnAnyRoute(null);
        }
        finally
        {
            criterion.Prices = null;
        }

        greedy.Search.ScoresEvaluated += scores;
        bool isWorse = explained > Curve[^1] * (1 + Ties.Tolerance);
        greedy.Resume(isWorse ? byGain.Span : Picks, isWorse ? wasSmall : greedy.HasMetSmallGain);
    }

    /// <summary>Picks again if swaps have left room within the limits, and says whether they had.</summary>
    private bool TryFillRoom()
    {
        int count = Picks.Length;
        if (options.HasLimits && ReasonToStop is null)
        {
            greedy.Resume(Picks);
            greedy.Grow(options.Count, options.EffectiveVarianceTarget, null);
        }

        return Picks.Length > count;
    }

    private void Improve(bool refines, Deadline deadline, IProgress<SelectionProgress>? progress)
    {
        if (method.IsExhaustive)
        {
            Optimize(deadline, progress);
        }
        else if (refines)
        {
            Refine(default, progress);
        }
    }

    private void Refine(Deadline deadline, IProgress<SelectionProgress>? progress)
    {
        // With nothing left to explain, only rounding could favour a swap.
        for (bool isNew = true; isNew && !Ties.Reaches(Curve[^1], 100); isNew = TryFillRoom())
        {
            refinement ??= new Refinement(data.Factor, greedy.Eligibility);
            greedy.Search.ScoresEvaluated += refinement.Run(included.Length, deadline, progress);
            greedy.ReadPivots();
        }
    }

    private void Optimize(Deadline deadline, IProgress<SelectionProgress>? progress)
    {
        do
        {
            Refine(deadline, progress);
        }
        while (greedy.TryCutAtTarget());

        // Limits that stopped the greedy steps may leave room for more picks in another subset.
        bool wasCutShort = options.HasLimits && ReasonToStop is null;
        int mostPicks = wasCutShort ? Math.Min(options.Count ?? int.MaxValue, data.Factor.MaxRank) : Picks.Length;
        var optimum = new BranchAndBound(data.Factor, data.Lanczos, options, greedy.Eligibility, deadline);
        isProvenOptimal = optimum.Run(mostPicks);
        greedy.Search.ScoresEvaluated += optimum.ScoresEvaluated;
        greedy.ReadPivots();
        greedy.TryCutAtTarget();
        TryFillRoom();
    }
}
