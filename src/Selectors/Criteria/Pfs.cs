namespace VarSel.Selectors;

/// <summary>
/// PFS (Cui and Dy 2008): the squared correlation (rᵀp)² / |r|² with the residual's first principal component p.
/// </summary>
internal sealed class Pfs(Problem problem) : Criterion(problem)
{
    private readonly FirstComponent component = new(problem);

    public override bool HasConverged => component.HasConverged;

    public override void Start() => component.Start();

    public override void Prepare(Candidates candidates) => component.Find();

    public override double Score(int column) =>
        component.Projections[column] * component.Projections[column] / Residual.Diagonal[column];
}
