namespace VarSel.Selectors;

/// <summary>FOS-MOD (Wei and Billings 2007): |Uᵀr|² / |r|², FSCA's score with every column at unit norm.</summary>
internal sealed class FosMod(Factor factor) : Fsca(factor)
{
    private readonly Workspace<double> weights = new();

    public override ReadOnlySpan<double> Weights
    {
        get
        {
            ReadOnlySpan<double> scales = Factor.Gram.UnitScales;
            Factor.Cpu.Simd.Multiply(scales, scales, weights.Resize(scales.Length));
            Factor.Cpu.Simd.Multiply(weights.Span, Factor.Variance.Importance, weights.Span);
            return weights.Span;
        }
    }
}
