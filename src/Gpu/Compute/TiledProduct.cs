using ILGPU;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// The product C = AᵀB. A group of side² threads owns a square tile of C, and walks down A and B a slice at a time
/// through shared memory. Each thread keeps 4×4 sums in registers, so eight shared loads feed sixteen multiply-adds.
/// </summary>
/// <remarks>Each cell is summed by one thread from the first row down, whatever the size of a group.</remarks>
internal readonly struct TiledProduct(
    DeviceMatrix a, DeviceMatrix b, DeviceMatrix c, Update update, Flag upperOnly, int side) : IKernel
{
    /// <summary>The rows in one launch. Short sums round less, and short launches do not trip a display's watchdog.</summary>
    private const int SlabDepth = 256;

    /// <summary>The rows in shared memory at a time.</summary>
    private const int SliceDepth = 16;

    /// <summary>One more than the widest tile, so that a column of a slice falls in different banks.</summary>
    private const int Pitch = (4 * IKernel.LargestSide) + 1;

    public static bool HasBarriers => true;

    /// <summary>Updates C by AᵀB. With <paramref name="upperOnly"/>, its cells below the diagonal are left alone.</summary>
    public static void Run(
        DeviceQueue queue, DeviceMatrix a, DeviceMatrix b, DeviceMatrix c, Update update, bool upperOnly = false)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.Rows, a.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(c.Columns, b.Columns);

        int side = queue.GroupSide<TiledProduct>();
        long tiles = (long)new Partition(c.Rows, 4 * side).Count * new Partition(c.Columns, 4 * side).Count;
        var slabs = new Partition(a.Rows, SlabDepth);
        for (int slab = 0; slab < slabs.Count; slab++, update = update.Continued)
        {
            (int first, int depth) = slabs[slab];
            queue.Launch(
                tiles, new TiledProduct(a.SliceRows(first, depth), b.SliceRows(first, depth), c, update, upperOnly, side));
        }
    }

    public void Run()
    {
        ArrayView<double> left = SharedMemory.Allocate<double>(SliceDepth * Pitch);
        ArrayView<double> right = SharedMemory.Allocate<double>(SliceDepth * Pitch);
        int width = 4 * side, tilesAcross = (c.Columns + width - 1) / width;
        int firstRow = Grid.IdxX / tilesAcross * width, firstColumn = Grid.IdxX % tilesAcross * width;
        int depth = upperOnly & (firstColumn < firstRow) ? 0 : a.Rows;

        // A thread's rows and columns lie a side apart, so that neighbouring threads touch neighbouring cells.
        int y = Group.IdxX / side, x = Group.IdxX % side;
        Four row0 = default, row1 = default, row2 = default, row3 = default;
        for (int top = 0; top < depth; top += SliceDepth)
        {
            LoadSlice(a, top, firstRow, left);
            LoadSlice(b, top, firstColumn, right);
            Group.Barrier();

            for (int line = 0; line < SliceDepth * Pitch; line += Pitch)
            {
                Four down = Read(left, line + y), across = Read(right, line + x);
                row0 = row0.AddScaled(across, down.A);
                row1 = row1.AddScaled(across, down.B);
                row2 = row2.AddScaled(across, down.C);
                row3 = row3.AddScaled(across, down.D);
            }

            Group.Barrier();
        }

        Store(firstRow + y, firstColumn + x, row0);
        Store(firstRow + y + side, firstColumn + x, row1);
        Store(firstRow + y + (2 * side), firstColumn + x, row2);
        Store(firstRow + y + (3 * side), firstColumn + x, row3);
    }

    /// <summary>The group copies a slice along whichever way is contiguous, with zeros past the edges.</summary>
    private void LoadSlice(DeviceMatrix source, int top, int firstColumn, ArrayView<double> slice)
    {
        int y = Group.IdxX / side, x = Group.IdxX % side;
        int firstDown = source.IsRowMajor ? y : x, firstAcross = source.IsRowMajor ? x : y;
        for (int i = firstDown; i < SliceDepth; i += side)
        {
            for (int j = firstAcross; j < 4 * side; j += side)
            {
                bool isInside = (top + i < source.Rows) & (firstColumn + j < source.Columns);
                slice[(i * Pitch) + j] = isInside ? source[top + i, firstColumn + j] : 0;
            }
        }
    }

    private Four Read(ArrayView<double> slice, int first) =>
        new(slice[first], slice[first + side], slice[first + (2 * side)], slice[first + (3 * side)]);

    private void Store(int row, int column, Four sums)
    {
        Store(row, column, sums.A);
        Store(row, column + side, sums.B);
        Store(row, column + (2 * side), sums.C);
        Store(row, column + (3 * side), sums.D);
    }

    private void Store(int row, int column, double sum)
    {
        if ((row < c.Rows) & (column < c.Columns) & (!upperOnly | (column >= row)))
        {
            update.Apply(ref c[row, column], sum);
        }
    }

    /// <summary>Four registers. An array would be put in memory.</summary>
    private readonly record struct Four(double A, double B, double C, double D)
    {
        public Four AddScaled(Four x, double factor) =>
            new(A + (factor * x.A), B + (factor * x.B), C + (factor * x.C), D + (factor * x.D));
    }
}
