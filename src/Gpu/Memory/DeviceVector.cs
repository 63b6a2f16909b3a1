using ILGPU;

namespace VarSel.Gpu;

/// <summary>A row, a column or the diagonal of a <see cref="DeviceMatrix{T}"/>.</summary>
internal readonly struct DeviceVector<T>(ArrayView<T> cells, long origin, int length, long stride)
    where T : unmanaged
{
    public int Length => length;

    public ref T this[int index] => ref cells[origin + (index * stride)];

    public DeviceVector<T> Slice(int start, int count) => new(cells, origin + (start * stride), count, stride);

    public DeviceMatrix<T> AsRow() => new(cells, origin, 1, length, length * stride, stride);

    /// <summary>A matrix that has this vector in every column.</summary>
    public DeviceMatrix<T> Repeat(int columns) => new(cells, origin, length, columns, stride, 0);

    /// <summary>The memory to transfer.</summary>
    public ArrayView<T> Contiguous() => stride == 1
        ? cells.SubView(origin, length)
        : throw new InvalidOperationException("The cells are not contiguous.");
}
