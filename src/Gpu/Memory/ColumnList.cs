using ILGPU;

namespace VarSel.Gpu;

/// <summary>Column numbers on the device, in memory that only ever grows. Its queue frees it.</summary>
internal sealed class ColumnList(DeviceQueue queue)
{
    private ArrayView<int> cells;

    /// <summary>Replaces the list.</summary>
    /// <param name="columns">One column or more.</param>
    /// <param name="variables">The most that will ever be listed for this matrix.</param>
    public ArrayView<int> Upload(ReadOnlySpan<int> columns, int variables)
    {
        if (variables > cells.Length)
        {
            queue.Free(cells);
            cells = default;
            cells = queue.Allocate<int>(variables);
        }

        ArrayView<int> listed = cells.SubView(0, columns.Length);
        queue.Upload(columns, listed);
        return listed;
    }
}
