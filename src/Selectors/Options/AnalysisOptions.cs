namespace VarSel;

/// <summary>How the data is read by a selection, a metric or a model.</summary>
public record AnalysisOptions : ComputeOptions
{
    /// <summary>
    /// Whether every variable is scaled to unit variance, so that all count alike. Variables are always centred.
    /// </summary>
    public bool Standardize { get; init; }

    /// <summary>One name for each variable, for errors and models. Without them a model has v1, v2, …</summary>
    public IReadOnlyList<string>? VariableNames { get; init; }

    /// <summary>
    /// σ², added to the diagonal of the correlation matrix by <see cref="SelectionMethod.Itfs"/> and by the mutual
    /// information, which keeps them defined when variables are dependent. It must be positive.
    /// </summary>
    public double NoiseVariance { get; init; } = 1e-6;

    /// <summary>
    /// Whether to compute the Gram product even where a few of its columns would do. It changes no pick. It pays when a
    /// later question to the same <see cref="Analysis"/> needs the product anyway.
    /// </summary>
    public bool ForceGram { get; init; }

    /// <summary>
    /// Whether fitting a model computes the Gram product for the sake of a monitor's theoretical limit for Q. Without
    /// this, on large rows that have not needed the product, that limit is estimated to about 1%.
    /// </summary>
    public bool ExactLimits { get; init; }

    /// <summary>Forces a route on rows of any size, so that tests can hold each to the same answers.</summary>
    internal Selectors.ForcedRoute? ForcedRoute { get; init; }

    /// <summary>Forces the wide or the Gram form on rows, so that tests can hold both to the same answers.</summary>
    internal bool? UsesWideForm { get; init; }
}
