using ILGPU;

namespace VarSel.Gpu;

/// <summary>
/// Numbers the threads of a cell kernel in the order of the matrix's memory, so that accesses coalesce.
/// </summary>
internal readonly struct CellGrid<TCell>(TCell cell, DeviceMatrix shape) : IKernel
    where TCell : struct, ICellKernel
{
    private readonly long cells = (long)shape.Rows * shape.Columns;
    private readonly int lineLength = shape.IsRowMajor ? shape.Columns : shape.Rows;
    private readonly Flag isRowMajor = shape.IsRowMajor;

    public static bool HasBarriers => false;

    public void Run()
    {
        long thread = ((long)Grid.IdxX * Group.DimX) + Group.IdxX;
        if (thread < cells)
        {
            long line = thread / lineLength;
            int across = (int)line, along = (int)(thread - (line * lineLength));
            cell.Run(isRowMajor ? across : along, isRowMajor ? along : across);
        }
    }
}
