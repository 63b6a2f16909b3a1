namespace VarSel.Selectors;

/// <summary>
/// UFS (Whitley, Ford and Livingstone 2000): the pair with the smallest |ρ|, then the smallest R² against the picks.
/// Each is scored as 1 less that figure.
/// </summary>
internal sealed class Ufs(Problem problem, double? maxRSquared) : Criterion(problem)
{
    private readonly Workspace<double> scales = new();
    private readonly Workspace<double> smallest = new();

    public override int OpeningPicks => 2;

    public override void Start() => scales.CopyFrom(Problem.UnitScales);

    public override void Prepare(Candidates candidates)
    {
        if (Residual.Rank == 0)
        {
            for (int j = 0; j < Problem.Variables; j++)
            {
                scales[j] = candidates.IsEligible(j) ? scales[j] : 0;
            }

            Residual.SmallestCorrelations(scales.Span, smallest.Resize(Problem.Variables));
        }
    }

    // The margin keeps a column whose R² is the limit, to rounding.
    public override bool Admits(int column) => !(1 - Unexplained(column) > maxRSquared + Ties.Tolerance);

    public override double Score(int column) => Residual.Rank switch
    {
        0 => 1 - smallest[column],
        1 => 1 - Math.Abs(Residual.Factor[0, column] * Problem.UnitScales[column]),
        _ => Unexplained(column),
    };

    private double Unexplained(int column) => Residual.Diagonal[column] / Residual.Totals[column];
}
