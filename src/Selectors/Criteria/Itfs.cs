namespace VarSel.Selectors;

/// <summary>
/// ITFS (Krause, Singh and Guestrin 2008): var(i given the picks) / var(i given the other unpicked), on C = UᵀU + σ²I.
/// The denominator is 1 over the diagonal of the inverse of C's unpicked block, and taking a pick out of that block is
/// a Cholesky step on C⁻¹, so one inverse serves every step.
/// </summary>
internal sealed class Itfs(Factor factor, Func<double> noiseVariance) : ExactCriterion
{
    private readonly SchurDiagonal variance = new(factor.Cpu.Simd);
    private readonly SchurDiagonal precision = new(factor.Cpu.Simd);
    private readonly Workspace<double> column = new();

    private WholeGram Gram => (WholeGram)factor.Gram;

    public override void Start()
    {
        variance.Start(column.Fill(factor.Variables, 1 + noiseVariance()));
        Gram.InverseDiagonal(noiseVariance(), column.Span);
        precision.Start(column.Span);
    }

    public override void Observe(int pick)
    {
        Gram.CorrelationColumn(pick, noiseVariance(), column.Span);
        variance.Eliminate(pick, column.Span);
        Gram.InverseColumn(noiseVariance(), pick, column.Span);
        precision.Eliminate(pick, column.Span);
    }

    public override double Score(int column) => variance[column] * precision[column];
}
