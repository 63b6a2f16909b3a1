using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// The numerators of a screen G̃, and how far the true ones can be from them. For any factor, the weighted norms of
/// column i of G̃ − FᵀF and of G − FᵀF differ by at most η_i = |H|₂·|d_i| + |D|_F·|ĥ_i| + rounding, which does not grow
/// from step to step.
/// </summary>
internal sealed class ScreenBounds(Factor factor)
{
    /// <summary>The recursion's own error is left to grow to this share of a numerator, about a tenth of η's.</summary>
    private const double Tolerance = 1e-5;

    private readonly Workspace<double> margins = new();

    public RecursiveNumerators Recursion { get; } = new(factor);

    /// <summary>Takes a screen, whose errors were measured with these weights.</summary>
    public void Use(GramOperator screen, ScreenErrors errors, ReadOnlySpan<double> weights, double splitError)
    {
        SimdKernels simd = factor.Cpu.Simd;
        ReadOnlySpan<double> norms = errors.Norms.Span, roundings = errors.Roundings.Span, totals = factor.Totals;
        double lost = Math.Sqrt(simd.WeightedSquares(roundings, weights));
        double kept = Math.Sqrt(simd.WeightedSquares(norms, weights));
        double spectral = Math.Sqrt(Math.Sqrt(errors.SquaredFrobenius) + (errors.ProductError * kept * kept));
        double perRounding = Math.Min(kept, spectral) + lost, perNorm = lost + (errors.ProductError * kept);
        double perTotal = 8 * splitError * Math.Sqrt(simd.Dot(totals, weights));
        margins.Resize(totals.Length);
        for (int i = 0; i < totals.Length; i++)
        {
            margins[i] = (perRounding * roundings[i]) + (perNorm * norms[i]) + (perTotal * Math.Sqrt(totals[i]));
        }

        Recursion.StandIn = screen;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Bound(ReadOnlySpan<int> columns, Span<Interval> bounds)
    {
        Recursion.Refresh(Tolerance);
        Recursion.Bound(columns, bounds);
        ReadOnlySpan<double> eta = margins.Span;
        foreach (int i in columns)
        {
            // (√N ± η)² lies within N ± (2·√N + η)·η.
            double width = ((2 * Math.Sqrt(Math.Abs(bounds[i].Upper))) + eta[i]) * eta[i];
            bounds[i] = new(bounds[i].Lower - width, bounds[i].Upper + width);
        }
    }
}

/// <summary>The numerators in the noise floor: bounded by the screen, and computed from exact columns.</summary>
internal sealed class ScreenNumerators(Factor factor) : ColumnNumerators(factor)
{
    public ScreenBounds Bounds { get; } = new(factor);

    public override void Start(ReadOnlySpan<double> columnWeights)
    {
        base.Start(columnWeights);
        Bounds.Recursion.Start(columnWeights);
    }

    public override void Bound(ReadOnlySpan<int> columns, Span<Interval> bounds) => Bounds.Bound(columns, bounds);
}
