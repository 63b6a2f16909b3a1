namespace VarSel.Cli;

/// <summary>A block of a <see cref="ModelInput"/>, row after row.</summary>
/// <param name="Labels">Where the rows stood in the input, and their IDs.</param>
/// <param name="Cells">All the variables, or the picks' readings if the input has nothing else.</param>
/// <param name="Picked">The picks' readings.</param>
internal sealed record ModelRows(RowLabels Labels, ReadOnlyMemory<double> Cells, ReadOnlyMemory<double> Picked)
{
    public int Count => Labels.Count;

    public MatrixView View => new(Cells.Span, Count, Cells.Length / Count);

    public RowPlace Place(int row) => new(Labels.Index(row), Labels.Ids(row));
}
