namespace VarSel.Selectors;

/// <summary>
/// Numerators that are bounded without the Gram product. Computing one takes an exact column from the rows, and the
/// route is given up when it would take more of those than another route costs.
/// </summary>
internal abstract class ColumnNumerators(Factor factor) : Numerators(factor)
{
    /// <summary>The most exact columns that the operator may come to hold.</summary>
    public int ColumnLimit { get; set; }

    /// <summary>The likeliest value of a numerator that was bounded since the last pick.</summary>
    public abstract double Estimate(int column);

    /// <summary>Which of some columns, the best-looking first, to compute next.</summary>
    public virtual ReadOnlySpan<int> NextBatch(ReadOnlySpan<int> columns, int rank) => columns;

    public override int Compute(ReadOnlySpan<int> columns, int rank, Span<double> values)
    {
        columns = NextBatch(columns, rank);
        var gram = (RowGram)Factor.Gram;
        int needed = gram.ExactColumns;
        foreach (int column in columns)
        {
            needed += gram.Holds(column) ? 0 : 1;
        }

        return needed > Math.Max(ColumnLimit, gram.ExactColumns) ? 0 : base.Compute(columns, rank, values);
    }
}
