using System.Numerics;
using ILGPU;

namespace VarSel.Gpu;

/// <summary>
/// The product C = AᵀB, summed in the precision of A and B. A group of side² threads owns a square tile of C, and walks
/// down A and B a slice at a time through shared memory. Each thread keeps 4×4 sums in registers, so eight shared loads
/// feed sixteen multiply-adds, and it asks for its eight cells of the next slice before it works on this one.
/// </summary>
/// <remarks>
/// The grid's X and Y are the tile, and its Z the slab of rows, whose products lie one below another in C. One thread
/// sums a cell from the top down. Runs of 16 rows are added by Kahan's compensated summation, at three operations in
/// nineteen: with 1e-10 of a column left, the few units in the last place that a plain sum loses can decide a pick.
/// </remarks>
internal readonly struct TiledProduct<T, TPrecision, TSide>(
    DeviceMatrix<T> a, DeviceMatrix<T> b, DeviceMatrix c, Update update, Flag upperOnly) : IKernel
    where T : unmanaged, INumberBase<T>
    where TPrecision : struct, IPrecision<T>
    where TSide : struct, ISide
{
    private const int RunDepth = 16;

    /// <summary>One more than the widest tile, so that a column of a slice falls in different banks.</summary>
    private const int Pitch = (4 * IKernel.LargestSide) + 1;

    public static bool HasBarriers => true;

    /// <summary>Also the rows of a slice.</summary>
    private static int Side => 1 << TSide.Log2;

    public void Run()
    {
        ArrayView<T> left = SharedMemory.Allocate<T>(IKernel.LargestSide * Pitch);
        ArrayView<T> right = SharedMemory.Allocate<T>(IKernel.LargestSide * Pitch);
        int firstRow = Grid.IdxY * 4 * Side, firstColumn = Grid.IdxX * 4 * Side;
        int first = Grid.IdxZ * TPrecision.SlabDepth;
        int end = upperOnly & (firstColumn < firstRow) ? 0 : Math.Min(a.Rows, first + TPrecision.SlabDepth);

        // A thread's rows and columns lie a side apart, so that neighbouring threads touch neighbouring cells.
        int y = Group.IdxX >> TSide.Log2, x = Group.IdxX & (Side - 1);
        Copier fromA = new(a, firstRow, y, x), fromB = new(b, firstColumn, y, x);
        Four nextA = fromA.Fetch(first), nextB = fromB.Fetch(first);
        Sums row0 = default, row1 = default, row2 = default, row3 = default;
        for (int run = first; run < end; run += RunDepth)
        {
            for (int slice = 0; slice < RunDepth; slice += Side)
            {
                fromA.Share(run + slice, nextA, left);
                fromB.Share(run + slice, nextB, right);
                Group.Barrier();

                (nextA, nextB) = (fromA.Fetch(run + slice + Side), fromB.Fetch(run + slice + Side));
                for (int line = 0; line < Side; line++)
                {
                    Four down = Read(left, (line * Pitch) + y), across = Read(right, (line * Pitch) + x);
                    row0 = row0.AddScaled(across, down.A);
                    row1 = row1.AddScaled(across, down.B);
                    row2 = row2.AddScaled(across, down.C);
                    row3 = row3.AddScaled(across, down.D);
                }

                Group.Barrier();
            }

            (row0, row1, row2, row3) = (row0.Settle(), row1.Settle(), row2.Settle(), row3.Settle());
        }

        DeviceMatrix target = c.SliceRows(Grid.IdxZ * a.Columns, a.Columns);
        Store(target, firstRow + y, firstColumn + x, row0.Total);
        Store(target, firstRow + y + Side, firstColumn + x, row1.Total);
        Store(target, firstRow + y + (2 * Side), firstColumn + x, row2.Total);
        Store(target, firstRow + y + (3 * Side), firstColumn + x, row3.Total);
    }

    private static Four Read(ArrayView<T> slice, int first) =>
        new(slice[first], slice[first + Side], slice[first + (2 * Side)], slice[first + (3 * Side)]);

    private void Store(DeviceMatrix target, int row, int column, Four sums)
    {
        Store(target, row, column, sums.A);
        Store(target, row, column + Side, sums.B);
        Store(target, row, column + (2 * Side), sums.C);
        Store(target, row, column + (3 * Side), sums.D);
    }

    private void Store(DeviceMatrix target, int row, int column, T sum)
    {
        if ((row < target.Rows) & (column < target.Columns) & (!upperOnly | (column >= row)))
        {
            update.Apply(ref target[row, column], TPrecision.Widen(sum));
        }
    }

    /// <summary>One thread's four cells of each slice. The group reads along whichever way is contiguous.</summary>
    private readonly struct Copier(DeviceMatrix<T> source, int firstColumn, int y, int x)
    {
        private readonly int down = source.IsRowMajor ? y : x;
        private readonly int across = source.IsRowMajor ? x : y;

        /// <summary>Past an edge it reads the edge again, so that no load waits behind a branch.</summary>
        public Four Fetch(int top)
        {
            DeviceVector<T> row = source.Row(Math.Min(top + down, source.Rows - 1));
            return new(row[Column(0)], row[Column(1)], row[Column(2)], row[Column(3)]);
        }

        /// <summary>Rows past the last become zeros. Columns past the last reach no sum that is stored.</summary>
        public void Share(int top, Four cells, ArrayView<T> slice)
        {
            (T a, T b, T c, T d) = top + down < source.Rows ? cells : default;
            int first = (down * Pitch) + across;
            slice[first] = a;
            slice[first + Side] = b;
            slice[first + (2 * Side)] = c;
            slice[first + (3 * Side)] = d;
        }

        private int Column(int part) => Math.Min(firstColumn + across + (part * Side), source.Columns - 1);
    }

    /// <summary>Four registers. An array would be put in memory.</summary>
    private readonly record struct Four(T A, T B, T C, T D)
    {
        public static Four operator +(Four x, Four y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

        public static Four operator -(Four x, Four y) => new(x.A - y.A, x.B - y.B, x.C - y.C, x.D - y.D);

        public static Four operator *(T factor, Four x) => new(factor * x.A, factor * x.B, factor * x.C, factor * x.D);
    }

    /// <summary>Four running totals, and what has yet to be added to them.</summary>
    private readonly record struct Sums(Four Total, Four Pending)
    {
        public Sums AddScaled(Four x, T factor) => new(Total, Pending + (factor * x));

        /// <summary>Adds what is pending. Whatever that rounds away stays pending.</summary>
        public Sums Settle()
        {
            Four total = Total + Pending;
            return new(total, Pending - (total - Total));
        }
    }
}
