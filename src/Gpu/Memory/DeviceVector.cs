using ILGPU;

namespace VarSel.Gpu;

/// <summary>A row, a column or the diagonal of a <see cref="DeviceMatrix"/>.</summary>
internal readonly struct DeviceVector(ArrayView<double> cells, long origin, int length, long stride)
{
    public int Length => length;

    public ref double this[int index] => ref cells[origin + (index * stride)];

    public DeviceVector Slice(int start, int count) => new(cells, origin + (start * stride), count, stride);

    public DeviceMatrix AsRow() => new(cells, origin, 1, length, length * stride, stride);

    /// <summary>A matrix that has this vector in every column.</summary>
    public DeviceMatrix Repeat(int columns) => new(cells, origin, length, columns, stride, 0);

    /// <summary>The memory to transfer.</summary>
    public ArrayView<double> Contiguous() => stride == 1
        ? cells.SubView(origin, length)
        : throw new InvalidOperationException("The cells are not contiguous.");
}
