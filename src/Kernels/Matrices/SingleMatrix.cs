using System.Runtime.InteropServices;

namespace VarSel.Kernels;

/// <summary>
/// A writable row-major matrix of floats in a <see cref="NativeBuffer"/>, with undefined contents at first.
/// </summary>
internal readonly unsafe struct SingleMatrix(NativeBuffer room, int rows, int columns)
{
    private readonly Matrix pairs = room.Matrix(rows, (columns + 1) / 2);

    public MatrixView View => new(in *(byte*)pairs.Address(0), true, rows, columns, (2 * pairs.Stride, 1));

    public Span<float> Row(int row) => MemoryMarshal.Cast<double, float>(pairs.Row(row))[..columns];
}
