namespace VarSel;

/// <summary>One method's line in a <see cref="Comparison"/>.</summary>
public sealed class MethodReport
{
    internal MethodReport(Selection selection, SubsetMetrics metrics, IReadOnlyList<double> curve, TimeSpan elapsed)
    {
        Selection = selection;
        Metrics = metrics;
        Curve = curve;
        Elapsed = elapsed;
    }

    /// <summary>Its first k picks, and the method's name.</summary>
    public Selection Selection { get; }

    /// <summary>The measures of those picks.</summary>
    public SubsetMetrics Metrics { get; }

    /// <summary>
    /// The percentage explained after each pick, as far as the comparison went.
    /// <see cref="VarSel.Metrics.PicksToReach"/> reads k80, k90, k95 and k99 from it.
    /// </summary>
    public IReadOnlyList<double> Curve { get; }

    /// <summary>The time that its first k picks took, without the Gram product that all methods share.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>AUC; null unless the curves are complete.</summary>
    public double? AreaUnderCurve { get; internal init; }

    /// <summary>r, in percent; null unless every method reached 99%.</summary>
    public double? RelativePerformance { get; internal init; }

    /// <summary>Its k picks after refinement, if that was asked for.</summary>
    public Selection? Refined { get; internal init; }
}
