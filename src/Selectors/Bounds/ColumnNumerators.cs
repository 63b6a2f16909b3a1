namespace VarSel.Selectors;

/// <summary>
/// Numerators that are bounded without the Gram product. Computing one takes an exact column from the rows, and the
/// route is given up when it would take more of those than another route costs.
/// </summary>
internal abstract class ColumnNumerators(Factor factor) : Numerators(factor)
{
    /// <summary>The most exact columns that the operator may come to hold.</summary>
    public int ColumnLimit { get; set; }

    public override int Compute(ReadOnlySpan<int> columns, int rank, Span<double> values)
    {
        var gram = (RowGram)Factor.Gram;
        int needed = gram.ExactColumns;
        foreach (int column in columns)
        {
            needed += gram.Holds(column) ? 0 : 1;
        }

        return needed > Math.Max(ColumnLimit, gram.ExactColumns) ? 0 : base.Compute(columns, rank, values);
    }
}
