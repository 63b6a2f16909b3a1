namespace VarSel.Selectors;

/// <summary>
/// One method on a loaded problem: the included columns, the greedy steps, stopping, and what comes after.
/// </summary>
internal sealed class SelectionRun
{
    private readonly Problem problem;
    private readonly SelectionOptions options;
    private readonly Candidates candidates;
    private readonly Criterion criterion;
    private readonly EagerSearch search;
    private readonly Workspace<int> picks = new();
    private readonly Workspace<double> curve = new();
    private Refinement? refinement;
    private double explained;
    private int observed;
    private bool isProvenOptimal;

    public SelectionRun(Problem problem, SelectionOptions options)
    {
        this.problem = problem;
        this.options = options;
        candidates = new Candidates(problem, options.Exclude);
        criterion = Criterion.For(problem, options);
        search = options.SearchesLazily
            ? new LazySearch(problem, criterion, candidates)
            : new EagerSearch(problem, criterion, candidates);
    }

    public ReadOnlySpan<int> Picks => picks.Span;

    public ReadOnlySpan<double> Curve => curve.Span;

    public StopReason StopReason { get; private set; }

    /// <summary>Runs a method once.</summary>
    public static Selection Select(
        Problem problem, SelectionOptions options, IProgress<SelectionProgress>? progress = null)
    {
        var run = new SelectionRun(problem, options);
        run.Execute(progress);
        return run.ToSelection();
    }

    /// <summary>Selects, and leaves the picks as the residual's pivots.</summary>
    public void Execute(IProgress<SelectionProgress>? progress)
    {
        var deadline = new Deadline(options.TimeLimit);
        Begin();
        progress?.Report(default);
        TakeIncluded(progress);
        criterion.Start();
        Grow(options.Count, options.EffectiveVarianceTarget, progress);
        if (options.Method == SelectionMethod.Optimal)
        {
            Optimize(deadline);
        }
        else if (options.Refine)
        {
            Refine(default);
        }

        StopReason = ReasonToStop(options.Count, options.EffectiveVarianceTarget) ?? StopReason.Exhausted;
    }

    /// <summary>Refines the picks of another run of this method, without making them again.</summary>
    public Selection RefineFrom(ReadOnlySpan<int> start)
    {
        Begin();
        problem.DeflateAll(start);
        ReadPivots();
        Refine(default);
        StopReason = ReasonToStop(options.Count, options.EffectiveVarianceTarget) ?? StopReason.Exhausted;
        return ToSelection();
    }

    /// <summary>Goes on from an unrefined <see cref="Execute"/> to a later stop, and gives the whole curve.</summary>
    public double[] ContinueTo(int count, double? target)
    {
        Grow(count, target, null);
        return Curve.ToArray();
    }

    public Selection ToSelection() => new(Picks.ToArray(), Curve.ToArray())
    {
        StopReason = StopReason,
        Method = options.Method,
        ScoresEvaluated = search.ScoresEvaluated,
        IsProvenOptimal = isProvenOptimal,
        HasConverged = criterion.HasConverged,
        BackendName = problem.Engine.BackendName ?? "",
        BackendNote = problem.Engine.Note,
    };

    private void Begin()
    {
        problem.Residual.SetRank(0);
        candidates.Reset();
        search.Start();
        observed = 0;
        ReadPivots();
    }

    private void TakeIncluded(IProgress<SelectionProgress>? progress)
    {
        for (int i = 0; i < options.Include.Count; i++)
        {
            int column = options.Include[i];
            if (!problem.TryDeflate(column))
            {
                string fault = problem.UnitScales[column] == 0
                    ? "constant"
                    : "a combination of those included before it";
                throw new InputException(
                    $"The included column {options.Describe(column)} is {fault}, so it explains nothing. Leave it " +
                    "out.");
            }

            RecordPivot(progress);
        }
    }

    private void Grow(int? count, double? target, IProgress<SelectionProgress>? progress)
    {
        while (ReasonToStop(count, target) is null)
        {
            problem.ThrowIfCancelled();
            while (observed < picks.Length)
            {
                criterion.Observe(picks[observed++]);
            }

            if (search.Next() is not { } pick)
            {
                break;
            }

            problem.Residual.Deflate(pick);
            RecordPivot(progress);
        }

        if (picks.Length == 0)
        {
            throw new InputException("Every column that varies is excluded, so there is nothing to select.");
        }
    }

    private void Refine(Deadline deadline)
    {
        // With nothing left to explain, only rounding could favour a swap.
        if (!Ties.Reaches(Curve[^1], 100))
        {
            refinement ??= new Refinement(problem, candidates);
            search.ScoresEvaluated += refinement.Run(options.Include.Count, deadline);
            ReadPivots();
        }
    }

    private void Optimize(Deadline deadline)
    {
        do
        {
            Refine(deadline);
        }
        while (TryCutAtTarget());

        var optimum = new BranchAndBound(problem, options, candidates, deadline);
        isProvenOptimal = optimum.Run();
        search.ScoresEvaluated += optimum.ScoresEvaluated;
        ReadPivots();
        TryCutAtTarget();
    }

    /// <summary>Drops the picks that come after the variance target is reached, if there are any.</summary>
    private bool TryCutAtTarget()
    {
        int count = picks.Length;
        while (count > Math.Max(1, options.Include.Count)
            && options.EffectiveVarianceTarget is { } target && Ties.Reaches(Curve[count - 2], target))
        {
            count--;
        }

        bool isCut = count < picks.Length;
        problem.Residual.SetRank(count);
        ReadPivots();
        return isCut;
    }

    private StopReason? ReasonToStop(int? count, double? target) =>
        picks.Length == 0 ? null
        : target is { } percent && Ties.Reaches(Curve[^1], percent) ? StopReason.Variance
        : picks.Length >= count ? StopReason.Count
        : null;

    private void ReadPivots()
    {
        picks.Resize(0);
        curve.Resize(0);
        explained = 0;
        while (picks.Length < problem.Residual.Rank)
        {
            RecordPivot(null);
        }
    }

    private void RecordPivot(IProgress<SelectionProgress>? progress)
    {
        explained += problem.Gain(picks.Length);
        picks.Add(problem.Residual.Pivots[picks.Length]);
        curve.Add(problem.Percent(explained));
        progress?.Report(new(picks.Length, Curve[^1]));
    }
}
