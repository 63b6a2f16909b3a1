namespace VarSel.Selectors;

/// <summary>
/// Rayleigh quotients computed from the rows, for candidates that rounding in the Gram matrix itself cannot tell apart.
/// That happens only on very clean data. From moments or a covariance matrix there are no rows, and nothing is settled.
/// </summary>
internal sealed class CloseCalls(Problem problem)
{
    /// <summary>
    /// The error in |r|² as a share of |x|²: a few ε, times what the pivots usually amplify it by, with room.
    /// </summary>
    private const double GramError = 1e-13;

    /// <summary>The accuracy contract lets closer scores than this go either way.</summary>
    private const double Negligible = 1e-8;

    /// <summary>
    /// More contenders than this are a true tie, as at the last pick of the rank, where all explain the same.
    /// </summary>
    private const int MostSettled = 48;

    /// <summary>NaN for a column that has not been settled since the last pick.</summary>
    private readonly Workspace<double> scores = new();
    private bool hasScores;

    public void Start()
    {
        scores.Fill(problem.Variables, double.NaN);
        hasScores = false;
    }

    public void Forget()
    {
        if (hasScores)
        {
            Start();
        }
    }

    public double? Score(int column) => double.IsNaN(scores[column]) ? null : scores[column];

    /// <summary>The relative error that settling would take out of a column's score.</summary>
    public double Doubt(int column)
    {
        double error = GramError * problem.Residual.Totals[column], left = problem.Residual.Diagonal[column];
        return error > Negligible * left && problem.Rows.AreAtHand && !hasScores ? error / left : 0;
    }

    /// <summary>
    /// Settles the leading contenders if any is in doubt: one pass over the rows, once for each pick.
    /// </summary>
    public void Settle(ReadOnlySpan<int> columns, RayleighNumerators numerators)
    {
        bool isInDoubt = false;
        foreach (int column in columns)
        {
            isInDoubt |= Doubt(column) > 0;
        }

        if (!isInDoubt)
        {
            return;
        }

        // An insertion sort that keeps only the leaders.
        Span<int> leaders = stackalloc int[MostSettled + 1];
        int count = 0;
        foreach (int column in columns)
        {
            int place = count;
            for (; place > 0 && Estimate(leaders[place - 1]) < Estimate(column); place--)
            {
                leaders[place] = leaders[place - 1];
            }

            leaders[place] = column;
            count = Math.Min(count + 1, MostSettled);
        }

        problem.Rows.RayleighQuotients(
            problem.Columns.CentreOnMeans(), problem.Residual.Pivots, leaders[..count], numerators.Weights,
            scores.Span);
        hasScores = true;

        double Estimate(int column) => numerators[column] / problem.Residual.Diagonal[column];
    }
}
