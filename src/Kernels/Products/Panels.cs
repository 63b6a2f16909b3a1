using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>
/// An operand packed for the register tile: its columns in narrow panels, each panel row after row. One packing serves
/// as both operands of a Gram product.
/// </summary>
internal readonly unsafe struct Panels
{
    /// <summary>A multiple of the tile's rows, its columns and the panel width, at every vector width.</summary>
    public const int Granule = 24;

    private readonly double* cells;

    public Panels(NativeBuffer buffer, int depth, int columns, int panelWidth)
    {
        Depth = depth;
        Columns = Partition.RoundUp(columns, Granule);
        Matrix panels = buffer.Matrix(Columns / panelWidth, depth * panelWidth);
        cells = panels.Address(0);
        Stride = (nint)panels.Stride;
    }

    public int Depth { get; }

    /// <summary>The columns, with the zeros that pad them to whole tiles.</summary>
    public int Columns { get; }

    /// <summary>The doubles from one panel to the next.</summary>
    public nint Stride { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Address(int column, int panelWidth) =>
        cells + ((nint)((uint)column / (uint)panelWidth) * Stride) + ((uint)column % (uint)panelWidth);
}
