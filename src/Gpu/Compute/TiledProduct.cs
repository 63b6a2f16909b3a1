using ILGPU;

namespace VarSel.Gpu;

/// <summary>
/// The product C = AᵀB. A group of side² threads owns a square tile of C, and walks down A and B a slice at a time
/// through shared memory. Each thread keeps 4×4 sums in registers, so eight shared loads feed sixteen multiply-adds.
/// </summary>
/// <remarks>
/// A group sums one slab of rows, each cell in one thread from the top down. If A and B have several slabs, their
/// products lie one below another in C. Slices are added by Kahan's compensated summation, at three operations in
/// nineteen: with 1e-10 of a column left, the few units in the last place that a plain sum loses can decide a pick.
/// </remarks>
internal readonly struct TiledProduct(
    DeviceMatrix a, DeviceMatrix b, DeviceMatrix c, Update update, Flag upperOnly, int side) : IKernel
{
    /// <summary>Deep enough to hide the update of C, and too short to trip a display's watchdog.</summary>
    public const int SlabDepth = 256;

    /// <summary>The rows in shared memory at a time.</summary>
    private const int SliceDepth = 16;

    /// <summary>One more than the widest tile, so that a column of a slice falls in different banks.</summary>
    private const int Pitch = (4 * IKernel.LargestSide) + 1;

    public static bool HasBarriers => true;

    /// <summary>The tiles along this many rows or columns of C.</summary>
    public static int Tiles(int length, int side) => (length + (4 * side) - 1) / (4 * side);

    public void Run()
    {
        ArrayView<double> left = SharedMemory.Allocate<double>(SliceDepth * Pitch);
        ArrayView<double> right = SharedMemory.Allocate<double>(SliceDepth * Pitch);
        int tilesAcross = Tiles(b.Columns, side), tiles = Tiles(a.Columns, side) * tilesAcross;
        int slab = Grid.IdxX / tiles, tile = Grid.IdxX % tiles;
        int firstRow = tile / tilesAcross * 4 * side, firstColumn = tile % tilesAcross * 4 * side;
        int end = upperOnly & (firstColumn < firstRow) ? 0 : Math.Min(a.Rows, (slab + 1) * SlabDepth);

        // A thread's rows and columns lie a side apart, so that neighbouring threads touch neighbouring cells.
        int y = Group.IdxX / side, x = Group.IdxX % side;
        Sums row0 = default, row1 = default, row2 = default, row3 = default;
        for (int top = slab * SlabDepth; top < end; top += SliceDepth)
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

            (row0, row1, row2, row3) = (row0.Settle(), row1.Settle(), row2.Settle(), row3.Settle());
            Group.Barrier();
        }

        DeviceMatrix target = c.SliceRows(slab * a.Columns, a.Columns);
        Store(target, firstRow + y, firstColumn + x, row0.Total);
        Store(target, firstRow + y + side, firstColumn + x, row1.Total);
        Store(target, firstRow + y + (2 * side), firstColumn + x, row2.Total);
        Store(target, firstRow + y + (3 * side), firstColumn + x, row3.Total);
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

    private void Store(DeviceMatrix target, int row, int column, Four sums)
    {
        Store(target, row, column, sums.A);
        Store(target, row, column + side, sums.B);
        Store(target, row, column + (2 * side), sums.C);
        Store(target, row, column + (3 * side), sums.D);
    }

    private void Store(DeviceMatrix target, int row, int column, double sum)
    {
        if ((row < target.Rows) & (column < target.Columns) & (!upperOnly | (column >= row)))
        {
            update.Apply(ref target[row, column], sum);
        }
    }

    /// <summary>Four registers. An array would be put in memory.</summary>
    private readonly record struct Four(double A, double B, double C, double D)
    {
        public static Four operator +(Four x, Four y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

        public static Four operator -(Four x, Four y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

        public static Four operator *(double factor, Four x) =>
            new(factor * x.A, factor * x.B, factor * x.C, factor * x.D);
    }

    /// <summary>Four running totals, and what has yet to be added to them.</summary>
    private readonly record struct Sums(Four Total, Four Pending)
    {
        public Sums AddScaled(Four x, double factor) => new(Total, Pending + (factor * x));

        /// <summary>Adds what is pending. Whatever that rounds away stays pending.</summary>
        public Sums Settle()
        {
            Four total = Total + Pending;
            return new(total, Pending - (total - Total));
        }
    }
}
