using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// The numerators in the noise floor, from those of a screen G̃. For any factor, the weighted norms of
/// column i of G̃ − FᵀF and of G − FᵀF differ by at most η_i = |H|₂·|d_i| + |D|_F·|ĥ_i| + rounding, which does not grow
/// from step to step.
/// </summary>
/// <param name="factor">The factor.</param>
/// <param name="caution">
/// Widens the bounds, so that a rehearsal notes every column that the real run is likely to need.
/// </param>
internal sealed class ScreenNumerators(Factor factor, double caution = 1) : ColumnNumerators(factor)
{
    /// <summary>The recursion's own error is left to grow to this share of a numerator, about a tenth of η's.</summary>
    private const double Tolerance = 1e-5;

    private readonly Workspace<double> margins = new();
    private bool hasLeader;

    public RecursiveNumerators Recursion { get; } = new(factor);

    /// <summary>Takes a screen, whose errors were measured with these weights.</summary>
    public void Use(
        GramOperator screen, ScreenErrors errors, ReadOnlySpan<double> weights, ReadOnlySpan<double> totals,
        double splitError)
    {
        SimdKernels simd = Factor.Cpu.Simd;
        ReadOnlySpan<double> norms = errors.Norms.Span, roundings = errors.Roundings.Span;
        double lost = Math.Sqrt(simd.WeightedSquares(roundings, weights));
        double kept = Math.Sqrt(simd.WeightedSquares(norms, weights));
        double spectral = Math.Sqrt(Math.Sqrt(errors.SquaredFrobenius) + (errors.ProductError * kept * kept));
        double perRounding = Math.Min(kept, spectral) + lost, perNorm = lost + (errors.ProductError * kept);
        double perTotal = 8 * splitError * Math.Sqrt(simd.Dot(totals, weights));
        margins.Resize(totals.Length);
        for (int i = 0; i < totals.Length; i++)
        {
            margins[i] =
                caution * ((perRounding * roundings[i]) + (perNorm * norms[i]) + (perTotal * Math.Sqrt(totals[i])));
        }

        Recursion.StandIn = screen;
    }

    public override void Start(ReadOnlySpan<double> columnWeights)
    {
        base.Start(columnWeights);
        Recursion.Start(columnWeights);
    }

    public override double Estimate(int column) => Recursion[column];

    /// <summary>The leader comes alone: with its score exact, a rival must be twice as close to stay in.</summary>
    public override ReadOnlySpan<int> NextBatch(ReadOnlySpan<int> columns, int rank)
    {
        bool isLeader = !hasLeader;
        hasLeader = true;
        return isLeader ? columns[..1] : columns;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Bound(ReadOnlySpan<int> columns, Span<Interval> bounds)
    {
        hasLeader = false;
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
