using ILGPU;

namespace VarSel.Gpu;

/// <summary>Device memory that only ever grows, so that a reused owner stops allocating. Its queue frees it.</summary>
internal sealed class DeviceBuffer(DeviceQueue queue)
{
    private ArrayView<double> cells;

    /// <summary>Room for a row-major matrix, with undefined contents.</summary>
    public DeviceMatrix Matrix(int rows, int columns)
    {
        // A matrix without rows is still passed to kernels, so it too needs memory to point to.
        long length = Math.Max(1, (long)rows * columns);
        if (length > cells.Length)
        {
            queue.Free(cells);
            cells = default;
            cells = queue.Allocate<double>(length);
        }

        return new(cells, 0, rows, columns, columns, 1);
    }

    /// <summary>Room for a vector, with undefined contents.</summary>
    public DeviceVector Vector(int length) => Matrix(1, length).Row(0);

    /// <summary>A copy of a vector of the host's.</summary>
    public DeviceVector Upload(ReadOnlySpan<double> values)
    {
        DeviceVector vector = Vector(values.Length);
        queue.Upload(values, vector);
        return vector;
    }

    /// <summary>Room for a taller matrix that starts with the rows of <paramref name="current"/>.</summary>
    public DeviceMatrix Extend(DeviceMatrix current, int rows)
    {
        if ((long)rows * current.Columns > cells.Length)
        {
            ArrayView<double> outgrown = cells;
            cells = queue.Allocate<double>(((2L * rows) + 16) * current.Columns);
            queue.ForEachCell(current, new Scale(current, 1, Matrix(current.Rows, current.Columns)));
            queue.Free(outgrown);
        }

        return Matrix(rows, current.Columns);
    }
}
