namespace VarSel;

/// <summary>What to select, and when to stop. With neither a count nor a variance target, the target is 99%.</summary>
public sealed record SelectionOptions : AnalysisOptions
{
    /// <summary>The method. The default is FSCA.</summary>
    public SelectionMethod Method { get; init; }

    /// <summary>Stop at this many picks. More than the rank of the data is no error.</summary>
    public int? Count { get; init; }

    /// <summary>
    /// Stop at the first pick that explains this percentage of the variance, above 0 and at most 100.
    /// </summary>
    public double? VarianceTarget { get; init; }

    /// <summary>
    /// Rescore only the most promising candidates at each step (Minoux 1978). It changes no pick of ITFS, FSFP-FSCA or
    /// UFS, may change those of FSCA and FOS-MOD, and does not apply to PFS or the optimal search.
    /// </summary>
    public bool Lazy { get; init; }

    /// <summary>
    /// Afterwards, replace each pick in turn by the best given the others, until a pass changes nothing.
    /// </summary>
    public bool Refine { get; init; }

    /// <summary>
    /// 0-based columns that are all taken first, in this order, and count towards <see cref="Count"/>.
    /// </summary>
    public IReadOnlyList<int> Include { get; init; } = [];

    /// <summary>0-based columns that are never picked, but still have to be explained.</summary>
    public IReadOnlyList<int> Exclude { get; init; } = [];

    /// <summary>For UFS only: discard columns whose R² against the picks is above this, from 0 to 1.</summary>
    public double? MaxRSquared { get; init; }

    /// <summary>
    /// How long the optimal search may run before it returns the best subset found. Its FSCA start always finishes.
    /// It is 10 seconds by default, and can be
    /// <see cref="Timeout.InfiniteTimeSpan"/>.
    /// </summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(10);

    internal double? EffectiveVarianceTarget => VarianceTarget ?? (Count is null ? 99 : null);
}
