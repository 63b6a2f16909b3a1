using ILGPU;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>Device memory that only ever grows, so that a reused owner stops allocating. Its queue frees it.</summary>
internal class DeviceBuffer<T>(DeviceQueue queue) : IBuffer<DeviceMatrix<T>>
    where T : unmanaged
{
    protected DeviceQueue Queue => queue;

    protected ArrayView<T> Cells { get; set; }

    /// <summary>Room for a row-major matrix, with undefined contents.</summary>
    public DeviceMatrix<T> Matrix(int rows, int columns)
    {
        // A matrix without rows is still passed to kernels, so it too needs memory to point to.
        long length = Math.Max(1, (long)rows * columns);
        if (length > Cells.Length)
        {
            queue.Free(Cells);
            Cells = default;
            Cells = queue.Allocate<T>(length);
        }

        return new(Cells, 0, rows, columns, columns, 1);
    }

    /// <summary>Room for a vector, with undefined contents.</summary>
    public DeviceVector<T> Vector(int length) => Matrix(1, length).Row(0);
}

/// <summary>Device memory for doubles.</summary>
internal sealed class DeviceBuffer(DeviceQueue queue) : DeviceBuffer<double>(queue)
{
    /// <summary>A copy of a vector of the host's.</summary>
    public DeviceVector Upload(ReadOnlySpan<double> values)
    {
        DeviceVector vector = Vector(values.Length);
        Queue.Upload(values, vector);
        return vector;
    }
}
