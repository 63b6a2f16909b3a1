using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// Launches the <see cref="TiledProduct"/>. A large C fills the device with one slab of rows at a time. A small C has
/// too few tiles for that, so several slabs run side by side and are then added in order, which gives the same bits.
/// </summary>
internal sealed class MatrixProducts(DeviceQueue queue)
{
    /// <summary>A few groups for each multiprocessor of a large GPU.</summary>
    private const int GroupsToFill = 512;

    private readonly DeviceBuffer slabCells = new(queue);

    /// <summary>
    /// Updates C by AᵀB. With <paramref name="upperOnly"/>, its cells below the diagonal are left alone.
    /// </summary>
    public void Multiply(DeviceMatrix a, DeviceMatrix b, DeviceMatrix c, Update update, bool upperOnly = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.Rows, a.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.Columns, b.Columns);

        int side = queue.GroupSide<TiledProduct>();
        long tiles = (long)TiledProduct.Tiles(c.Rows, side) * TiledProduct.Tiles(c.Columns, side);
        int slabsAtOnce = (int)Math.Max(1, GroupsToFill / Math.Max(1, tiles));
        var batches = new Partition(a.Rows, slabsAtOnce * TiledProduct.SlabDepth);
        for (int batch = 0; batch < batches.Count; batch++, update = update.Continued)
        {
            (int first, int depth) = batches[batch];
            DeviceMatrix left = a.SliceRows(first, depth), right = b.SliceRows(first, depth);
            int slabs = new Partition(depth, TiledProduct.SlabDepth).Count;
            if (slabs == 1)
            {
                queue.Launch(tiles, new TiledProduct(left, right, c, update, upperOnly, side));
                continue;
            }

            DeviceMatrix stacked = slabCells.Matrix(slabs * c.Rows, c.Columns);
            queue.Launch(slabs * tiles, new TiledProduct(left, right, stacked, Update.Overwrite, upperOnly, side));
            queue.ForEachCell(c, new AddSlabs(stacked, c, update, upperOnly));
        }
    }

    internal readonly struct AddSlabs(DeviceMatrix stacked, DeviceMatrix c, Update update, Flag upperOnly) : ICellKernel
    {
        public void Run(int row, int column)
        {
            if (!upperOnly | (column >= row))
            {
                update.Apply(ref c[row, column], stacked[row, column]);
                for (int below = row + c.Rows; below < stacked.Rows; below += c.Rows)
                {
                    update.Continued.Apply(ref c[row, column], stacked[below, column]);
                }
            }
        }
    }
}
