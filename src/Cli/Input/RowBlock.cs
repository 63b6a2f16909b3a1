namespace VarSel.Cli;

/// <summary>Consecutive rows at the start of an array that may have room for more.</summary>
internal sealed record RowBlock(double[] Cells, int Rows, int Columns)
{
    /// <summary>16 MB: large enough to hide the cost of a hand-over, and small enough to stop promptly.</summary>
    private const int UsualCells = 1 << 21;

    public ReadOnlySpan<double> Span => Cells.AsSpan(0, Rows * Columns);

    public MatrixView View => new(Span, Rows, Columns);

    /// <summary>The rows in a block of the usual size.</summary>
    public static int UsualRows(int columns) => Math.Max(1, UsualCells / columns);

    /// <summary>Room for rows. It is not cleared, so pages that no row reaches cost no memory.</summary>
    public static double[] Allocate(int rows, int columns) => GC.AllocateUninitializedArray<double>(rows * columns);
}
