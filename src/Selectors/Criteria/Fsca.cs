using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// FSCA (Puggini and McLoone 2017): the variance that a column explains, |Rᵀr|² / |r|². A score is narrowed first by
/// computing its numerator and then, if rounding in G itself leaves it in doubt, from the rows. That happens only on
/// very clean data; from moments or a covariance matrix there are no rows, and the quotient is as good as it gets.
/// </summary>
internal class Fsca : Criterion
{
    /// <summary>The scores that one pass over the rows settles.</summary>
    private const int SettledAtOnce = 48;

    private readonly Workspace<int> coarse = new();
    private readonly Workspace<double> values = new();

    public Fsca(Factor factor)
    {
        Factor = factor;
        Numerators = Recursion = new(factor);
    }

    /// <summary>The numerators from the factor's own operator.</summary>
    public RecursiveNumerators Recursion { get; }

    /// <summary>Where the numerators' bounds come from, as of the next start.</summary>
    public Numerators Numerators { get; set; }

    /// <summary>What each candidate's score is divided by, as of the next start; null for nothing.</summary>
    public double[]? Prices { get; set; }

    public override int CheapScores => Numerators.CheapColumns;

    /// <summary>How much each variable counts in a score.</summary>
    public virtual ReadOnlySpan<double> Weights => Factor.Variance.Weights;

    protected Factor Factor { get; }

    public override void Start()
    {
        Numerators.Start(Weights);
        coarse.Reserve(Factor.Variables);
        values.Resize(Factor.Variables);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Score(ReadOnlySpan<int> columns, Span<Interval> scores)
    {
        Numerators.Bound(columns, scores);
        ReadOnlySpan<double> totals = Factor.Totals, left = Factor.Diagonal;
        double[]? prices = Prices;
        foreach (int column in columns)
        {
            scores[column] = Quotient(scores[column], totals[column], left[column], prices?[column] ?? 1);
        }
    }

    public override bool TryNarrow(ReadOnlySpan<int> columns, int rank, Span<Interval> scores)
    {
        coarse.Resize(0);
        foreach (int column in columns)
        {
            double share = RelativeError(Factor.Totals[column], Factor.DiagonalAt(rank, column));
            if (scores[column].Upper - scores[column].Lower > 4 * share * Math.Abs(scores[column].Upper))
            {
                coarse.Add(column);
            }
        }

        if (coarse.Length == 0)
        {
            Settle(columns[..Math.Min(columns.Length, SettledAtOnce)], rank, scores);
            return true;
        }

        int computed = Numerators.Compute(coarse.Span, rank, values.Span);
        foreach (int column in coarse.Span[..computed])
        {
            double left = Factor.DiagonalAt(rank, column), price = Prices?[column] ?? 1;
            scores[column] = Quotient(Interval.Exact(values[column]), Factor.Totals[column], left, price);
        }

        return computed > 0;
    }

    private void Settle(ReadOnlySpan<int> columns, int rank, Span<Interval> scores)
    {
        Factor.Basis.RayleighQuotients(Factor.Pivots[..rank], columns, Numerators.Weights, values.Span);
        foreach (int column in columns)
        {
            scores[column] = Interval.Exact(values[column] / (Prices?[column] ?? 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Interval Quotient(Interval numerator, double total, double left, double price)
    {
        double reciprocal = 1 / (left * price), share = RelativeError(total, left);
        return new(numerator.Lower * reciprocal * (1 - share), numerator.Upper * reciprocal * (1 + share));
    }

    /// <summary>The relative error that the rows would take out of a score, if it matters.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double RelativeError(double total, double left) =>
        Rounding.DeflatedCell * total > Rounding.Negligible * left && Factor.Basis.HasRows
            ? Rounding.DeflatedCell * total / left
            : 0;
}
