using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

// The product of matrices that are already in the cache. Nothing is packed: a cell of A is broadcast from wherever it
// lies, and a row of B is loaded as vectors, into the same register tile as the large product's.
internal sealed unsafe partial class SimdKernels<T>
{
    [MethodImpl(Hot)]
    public override void MultiplySmall(MatrixView a, Matrix b, Matrix c, SmallProduct update, ref Lookahead ahead)
    {
        RequireLength(a.Rows, c.Rows);
        RequireLength(a.Columns, b.Rows);
        RequireLength(b.Columns, c.Columns);
        ArgumentOutOfRangeException.ThrowIfEqual(a.IsSingle, true);
        int whole = (int)Whole(c.Columns);
        int tiles = (c.Rows + TileRows - 1) / TileRows * ((whole + TileColumns - 1) / TileColumns);
        int share = 1 + (ahead.Runs * (update.IsUpper ? 2 : 1) / (tiles + 1));
        fixed (byte* pinned = &a.First)
        {
            var tile = new SmallTile(a, b, c, update);
            for (int i = 0; i < c.Rows; i += TileRows)
            {
                tile.A = (double*)pinned + (i * a.RowStride);
                tile.Rows = Math.Min(TileRows, c.Rows - i);
                for (int j = update.IsUpper ? Math.Min(whole, i & -T.Count) : 0; j < c.Columns;)
                {
                    ahead.Request(share);
                    tile.B = b.Address(0, j);
                    tile.C = c.Address(i, j);

                    // A lone vector would wait for its own sums, so four are taken as two and two.
                    j += ((whole - j) / T.Count) switch
                    {
                        _ when j >= whole => SimdKernels<Lanes64>.Small<SimdKernels<Lanes64>.One>(tile),
                        1 => Small<One>(tile),
                        2 or 4 => Small<Two>(tile),
                        _ => Small<Three>(tile),
                    };
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public override void AddSquares(Matrix a, Span<double> sums, Span<double> largest = default)
    {
        RequireLength(sums.Length, a.Columns);
        RequireLength(largest.Length, largest.IsEmpty ? 0 : a.Columns);
        fixed (double* target = sums, maxima = largest)
        {
            Loop<T>(a, target, maxima, 0, Whole(a.Columns));
            Loop<Lanes64>(a, target, maxima, Whole(a.Columns), a.Columns);
        }

        [MethodImpl(Inline)]
        static void Loop<V>(Matrix a, double* sums, double* maxima, nint j, nint end)
            where V : struct, ILanes<V>
        {
            for (; j < end; j += V.Count)
            {
                V even = default, odd = default, peak = default;
                double* cell = a.Address(0) + j;
                for (int i = 0; i < a.Rows; i += 2, cell += 2 * a.Stride)
                {
                    V x = V.Load(cell), y = i + 1 < a.Rows ? V.Load(cell + a.Stride) : default;
                    V.Accumulate(ref even, x, x);
                    V.Accumulate(ref odd, y, y);
                    peak = V.MaxMagnitude(peak, V.MaxMagnitude(V.MaxMagnitude(default, x), y));
                }

                V.Store(V.Load(sums + j) + (even + odd), sums + j);
                if (maxima != null)
                {
                    V.Store(V.MaxMagnitude(V.Load(maxima + j), peak), maxima + j);
                }
            }
        }
    }

    /// <returns>The columns that it did.</returns>
    [MethodImpl(Hot | MethodImplOptions.NoInlining)]
    private static int Small<TVectors>(in SmallTile tile)
        where TVectors : struct, ICount
    {
        // A short tile repeats its last row, and stores it once.
        nint last = tile.Rows - 1, along = tile.AlongA, down = tile.DownB;
        nint a1 = Math.Min(1, last) * tile.DownA, a2 = Math.Min(2, last) * tile.DownA, a3 = last * tile.DownA;
        double* a = tile.A, b = tile.B;
        T c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        T c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        for (int k = tile.Depth; k > 0; k--, a += along, b += down)
        {
            T y0 = T.Load(b);
            T y1 = TVectors.Value > 1 ? T.Load(b + T.Count) : default;
            T y2 = TVectors.Value > 2 ? T.Load(b + (2 * T.Count)) : default;
            AccumulateRow<TVectors>(T.Broadcast(a), y0, y1, y2, ref c00, ref c01, ref c02);
            AccumulateRow<TVectors>(T.Broadcast(a + a1), y0, y1, y2, ref c10, ref c11, ref c12);
            AccumulateRow<TVectors>(T.Broadcast(a + a2), y0, y1, y2, ref c20, ref c21, ref c22);
            AccumulateRow<TVectors>(T.Broadcast(a + a3), y0, y1, y2, ref c30, ref c31, ref c32);
        }

        StoreRow<TVectors>(tile.Factor, tile.Overwrites, tile.C, c00, c01, c02);
        if (tile.Rows > 1)
        {
            StoreRow<TVectors>(tile.Factor, tile.Overwrites, tile.C + tile.DownC, c10, c11, c12);
        }

        if (tile.Rows > 2)
        {
            StoreRow<TVectors>(tile.Factor, tile.Overwrites, tile.C + (2 * tile.DownC), c20, c21, c22);
        }

        if (tile.Rows > 3)
        {
            StoreRow<TVectors>(tile.Factor, tile.Overwrites, tile.C + (3 * tile.DownC), c30, c31, c32);
        }

        return TVectors.Value * T.Count;
    }
}

/// <summary>The arguments of one tile of a small product.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe struct SmallTile(in MatrixView a, Matrix b, Matrix c, SmallProduct update)
{
    public double* A { get; set; }

    public double* B { get; set; }

    public double* C { get; set; }

    public int Rows { get; set; }

    public int Depth { get; } = b.Rows;

    public nint DownA { get; } = (nint)a.RowStride;

    public nint AlongA { get; } = (nint)a.ColumnStride;

    public nint DownB { get; } = (nint)b.Stride;

    public nint DownC { get; } = (nint)c.Stride;

    public double Factor { get; } = update.Factor;

    public bool Overwrites { get; } = !update.Keeps;
}
