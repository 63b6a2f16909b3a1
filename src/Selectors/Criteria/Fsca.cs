namespace VarSel.Selectors;

/// <summary>FSCA (Puggini and McLoone 2017): the variance that a column explains, |Rᵀr|² / |r|².</summary>
internal class Fsca(Problem problem) : Criterion(problem)
{
    private readonly CloseCalls closeCalls = new(problem);

    public RayleighNumerators Numerators { get; } = new(problem);

    protected virtual ReadOnlySpan<double> Weights => Problem.Weights;

    public override void Start()
    {
        Numerators.Start(Weights);
        closeCalls.Start();
    }

    public override void Observe(int pick) => closeCalls.Forget();

    public override void Prepare(Candidates candidates)
    {
        closeCalls.Forget();
        Numerators.CatchUp();
    }

    public override double Score(int column) =>
        closeCalls.Score(column) ?? Numerators[column] / Residual.Diagonal[column];

    public override double ScoreAlone(int column) => Numerators.Refresh(column) / Residual.Diagonal[column];

    public override double Error(int column) =>
        (Numerators.Error(column) + (closeCalls.Doubt(column) * Math.Abs(Numerators[column])))
        / Residual.Diagonal[column];

    public override void Sharpen(ReadOnlySpan<int> columns)
    {
        Numerators.Recompute(columns);
        closeCalls.Settle(columns, Numerators);
    }
}
