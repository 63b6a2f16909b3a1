namespace VarSel.Data;

/// <summary>Some columns of another source, in any order.</summary>
internal sealed class ProjectedSource(RowSource inner, int[] columns, string[] names) : RowSource(names, inner.Findings)
{
    private readonly double[] wide = inner.NewBlock();

    public override long? Rows => inner.Rows;

    public override long EstimatedRows => inner.EstimatedRows;

    public static RowSource Of(RowSource inner, int[] columns, string[]? names = null)
    {
        if (columns.Length == 0)
        {
            throw new InputException($"{inner.Findings.Origin}: every column is left out, so nothing remains to read.");
        }

        names ??= [.. columns.Select(column => inner.Names[column])];
        bool isWhole = names.SequenceEqual(inner.Names) && columns.SequenceEqual(Enumerable.Range(0, inner.Columns));
        return isWhole ? inner : new ProjectedSource(inner, columns, names);
    }

    public override int Read(Span<double> block)
    {
        int room = Math.Min(block.Length / Columns, wide.Length / inner.Columns);
        int rows = inner.Read(wide.AsSpan(0, room * inner.Columns));
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<double> from = wide.AsSpan(row * inner.Columns, inner.Columns);
            Span<double> to = block.Slice(row * Columns, Columns);
            for (int column = 0; column < to.Length; column++)
            {
                to[column] = from[columns[column]];
            }
        }

        return rows;
    }

    public override string Place(int row) => inner.Place(row);

    public override string Locate(int row, int column) => inner.Locate(row, columns[column]);

    public override void Dispose() => inner.Dispose();
}
