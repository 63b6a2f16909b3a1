namespace VarSel.Selectors;

/// <summary>FSCA (Puggini and McLoone 2017): the variance that a column explains, the Rayleigh quotient |Rᵀr|² / |r|².</summary>
internal class Fsca(Problem problem) : Criterion(problem)
{
    public RayleighNumerators Numerators { get; } = new(problem);

    public override void Start() => Numerators.Start(Problem.Weights);

    public override void Prepare(Candidates candidates) => Numerators.CatchUp();

    public override double Score(int column) => Numerators[column] / Residual.Diagonal[column];

    public override double ScoreAlone(int column) => Numerators.Refresh(column) / Residual.Diagonal[column];

    public override double Error(int column) => Numerators.Error(column) / Residual.Diagonal[column];

    public override void Sharpen(ReadOnlySpan<int> columns) => Numerators.Recompute(columns);
}
