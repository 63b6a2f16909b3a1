namespace VarSel.Selectors;

/// <summary>
/// FSFP-FSCA (Zocco and McLoone 2017, after Ranieri, Chebira and Vetterli 2014): FSCA's first pick, then the smallest
/// rise in frame potential, 1 + 2·Σ ρ² over the picks.
/// </summary>
internal sealed class Fsfp(Problem problem) : Criterion(problem)
{
    private readonly Fsca opening = new(problem);
    private readonly Workspace<double> rise = new();
    private readonly Workspace<double> correlations = new();

    public override int OpeningPicks => 1;

    public override void Start() => rise.Fill(Problem.Variables, 1);

    public override void Observe(int pick)
    {
        Span<double> rho = correlations.Resize(Problem.Variables);
        Problem.CorrelationColumn(pick, 0, rho);
        Problem.Simd.AddProducts(rho, rho, 2, overwrite: false, rise.Span);
    }

    public override void Prepare(Candidates candidates)
    {
        if (Residual.Rank == 0)
        {
            opening.Start();
            opening.Prepare(candidates);
        }
    }

    public override double Score(int column) => Residual.Rank == 0 ? opening.Score(column) : -Rise(column);

    /// <summary>What a column would add to the frame potential of the picks.</summary>
    public double Rise(int column) => rise[column];
}
