namespace VarSel.Selectors;

/// <summary>
/// ITFS (Krause, Singh and Guestrin 2008): var(i given the picks) / var(i given the other unpicked), on C = UᵀU + σ²I.
/// The denominator is 1 over the diagonal of the inverse of C's unpicked block, and taking a pick out of that block is
/// a Cholesky step on C⁻¹, so one inverse serves every step.
/// </summary>
internal sealed class Itfs(Problem problem) : Criterion(problem)
{
    private readonly SchurDiagonal variance = new(problem.Simd);
    private readonly SchurDiagonal precision = new(problem.Simd);
    private readonly Workspace<double> column = new();

    public override void Start()
    {
        precision.Start(Problem.PrecisionDiagonal);
        variance.Start(column.Fill(Problem.Variables, 1 + Problem.Options.NoiseVariance));
    }

    public override void Observe(int pick)
    {
        Problem.CorrelationColumn(pick, Problem.Options.NoiseVariance, column.Span);
        variance.Eliminate(pick, column.Span);
        Residual.InverseColumn(pick, column.Span);
        precision.Eliminate(pick, column.Span);
    }

    public override double Score(int column) => variance[column] * precision[column];
}
