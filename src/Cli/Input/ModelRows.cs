namespace VarSel.Cli;

/// <summary>A block of a <see cref="ModelInput"/>, row after row.</summary>
/// <param name="Labels">Where the rows stood in the input, and their IDs.</param>
/// <param name="Cells">All the variables, or the picks' readings if the input has nothing else.</param>
/// <param name="Picked">The picks' readings.</param>
internal sealed record ModelRows(RowLabels Labels, ReadOnlyMemory<double> Cells, ReadOnlyMemory<double> Picked)
{
    public int Count => Labels.Count;

    public MatrixView View => new(Cells.Span, Count, Cells.Length / Count);

    public ReadOnlySpan<double> PicksOf(int row) =>
        Picked.Span.Slice(Picked.Length / Count * row, Picked.Length / Count);

    public RowPlace Place(int row) => new(Labels.Index(row), Labels.Ids(row));

    /// <summary>Estimates all the variables of one row, and gives the percentage that its picks explain.</summary>
    public double Estimate(Model model, int row, Span<double> estimates)
    {
        Span<double> explained = [0];
        try
        {
            model.ReconstructWithGaps(PicksOf(row), estimates, explained);
            return explained[0];
        }
        catch (InputException error)
        {
            // Only an overflow gets this far, and the library does not know the row's place.
            throw new InputException($"The readings in row {Place(row).Number} are too large to estimate from.", error);
        }
    }
}
