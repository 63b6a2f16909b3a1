namespace VarSel.Selectors;

/// <summary>The greedy steps of one criterion on one factor, whose pivots are the picks, and when they stop.</summary>
internal sealed class Greedy
{
    private readonly Factor factor;
    private readonly SelectionOptions options;
    private readonly Workspace<int> picks = new();
    private readonly Workspace<double> curve = new();
    private double explained;
    private long edition;
    private int observed;

    public Greedy(Factor factor, Criterion criterion, SelectionOptions options)
    {
        this.factor = factor;
        this.options = options;
        Criterion = criterion;
        Eligibility = new(factor, options);
        Search = options.Lazy || Method.Of(options.Method).IsLazy
            ? new LazySearch(factor, criterion, Eligibility)
            : new Search(factor, criterion, Eligibility);
    }

    public Criterion Criterion { get; }

    public Eligibility Eligibility { get; }

    public Search Search { get; }

    public ReadOnlySpan<int> Picks => picks.Span;

    /// <summary>The percentage explained after each pick.</summary>
    public ReadOnlySpan<double> Curve => curve.Span;

    /// <summary>Whether the steps ended at a pick that would have added too little.</summary>
    public bool HasMetSmallGain { get; private set; }

    /// <summary>Starts again, with these picks and nothing known of any score.</summary>
    public void Restart(ReadOnlySpan<int> start)
    {
        factor.SetRank(0);
        factor.Gram.Prefetch(start);
        foreach (int column in start)
        {
            factor.TryDeflate(column);
        }

        Eligibility.Start();
        Search.Start();
        (observed, HasMetSmallGain) = (0, false);
        ReadPivots();
    }

    /// <summary>Takes up some picks as if its own steps had led to them, ready to go on.</summary>
    public void Resume(ReadOnlySpan<int> start, bool hadMetSmallGain = false)
    {
        long scores = Search.ScoresEvaluated;
        Restart(start);
        Criterion.Start();
        (HasMetSmallGain, Search.ScoresEvaluated) = (hadMetSmallGain, scores);
    }

    /// <summary>Picks until there is a reason to stop, no column is eligible, or the search is stuck.</summary>
    public void Grow(int? count, double? target, PickProgress? progress)
    {
        while (ReasonToStop(count, target) is null)
        {
            while (observed < picks.Length)
            {
                Criterion.Observe(picks[observed++]);
            }

            bool hasPicked = Search.Next() is { } pick && factor.TryDeflate(pick) && KeepsLastPick();
            RecordPivots();
            if (!hasPicked)
            {
                break;
            }

            progress?.Report(Curve);
        }
    }

    public StopReason? ReasonToStop(int? count, double? target) =>
        picks.Length == 0 ? null
        : target is { } percent && Ties.Reaches(Curve[^1], percent) ? StopReason.Variance
        : picks.Length >= count ? StopReason.Count
        : HasMetSmallGain ? StopReason.MinGain
        : null;

    /// <summary>Drops the picks that come after the variance target is reached, if there are any.</summary>
    public bool TryCutAtTarget()
    {
        int count = picks.Length;
        while (count > Math.Max(1, options.Include.Count)
            && options.EffectiveVarianceTarget is { } target && Ties.Reaches(Curve[count - 2], target))
        {
            count--;
        }

        bool isCut = count < picks.Length;
        factor.SetRank(count);
        ReadPivots();
        return isCut;
    }

    /// <summary>Takes the factor's pivots as the picks, after something else has changed them.</summary>
    public void ReadPivots()
    {
        edition = 0;
        RecordPivots();
    }

    /// <summary>Takes the last pick back if it adds too little. The first stays, so that there is one.</summary>
    private bool KeepsLastPick()
    {
        HasMetSmallGain = options.MinGain is { } least && factor.Rank > 1
            && !Ties.Reaches(factor.Variance.Percent(factor.Gain(factor.Rank - 1)), least);
        factor.SetRank(factor.Rank - (HasMetSmallGain ? 1 : 0));
        return !HasMetSmallGain;
    }

    private void RecordPivots()
    {
        if (edition != factor.Edition)
        {
            picks.Resize(0);
            curve.Resize(0);
            (explained, edition) = (0, factor.Edition);
        }

        while (picks.Length < factor.Rank)
        {
            explained += factor.Gain(picks.Length);
            picks.Add(factor.Pivots[picks.Length]);
            curve.Add(factor.Variance.Percent(explained));
        }
    }
}
