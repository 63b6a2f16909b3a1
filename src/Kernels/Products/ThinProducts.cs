using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>
/// Threaded products of a large matrix, read once and in place, with a few vectors. Every cell of a result sums in an
/// order that the shapes alone decide. The large matrix must be pinned.
/// </summary>
internal sealed class ThinProducts(SimdKernels simd, Team team) : IDisposable
{
    /// <summary>The rows of a tile, and so the depth of each partial sum.</summary>
    public const int TileRows = 32;

    /// <summary>A tile of doubles takes 24 KB of the L1 cache.</summary>
    private const int TileColumns = 4 * Panels.Granule;

    /// <summary>A strip is about a page of memory wide.</summary>
    private const int StripColumns = 6 * TileColumns;

    /// <summary>With more vectors than this the multipliers are the limit, and tiles keep them busier.</summary>
    private const int MostStreamed = 48;

    /// <summary>
    /// So many rows, or columns, are summed apart, which keeps rounding small and cancellation prompt.
    /// </summary>
    private const int PassLength = 72 * TileRows;

    private readonly NativeBuffer tileCells = new();
    private readonly NativeBuffer packedCells = new();
    private readonly NativeBuffer sumCells = new();

    /// <summary>target = directions·X.</summary>
    public void Project(TileSource x, Matrix directions, Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(directions.Columns, x.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, x.Columns);
        SumDown(x, directions, target, []);
    }

    /// <summary>Writes the sum of squares of each column.</summary>
    public void SquaredNorms(TileSource x, Span<double> squares)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(squares.Length, x.Columns);
        SumDown(x, packedCells.Matrix(0, x.Rows), packedCells.Matrix(0, x.Columns), squares);
    }

    /// <summary>Row i of the target is X times row i of the combinations.</summary>
    public void Combine(TileSource x, Matrix combinations, Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(combinations.Columns, x.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, x.Rows);
        int count = combinations.Rows, padded = Partition.RoundUp(count, simd.Bits / 64);
        Matrix sums = sumCells.Matrix(x.Rows, padded);
        var passes = Partition.Even(x.Columns, PassLength, TileColumns);
        var bands = new Partition(x.Rows, TileRows);
        for (int pass = 0; pass < passes.Count; pass++)
        {
            (int first, int length) = passes[pass];
            Matrix packed = packedCells.PackedMatrix(length, padded);
            packed.SliceRows(0, padded > count ? length : 0).Clear();
            simd.Centre(
                combinations.SliceColumns(first, length).View.Transposed, default, 0, packed.SliceColumns(0, count));
            var job = new CombineJob(simd, x, passes[pass], packed, sums, Tiles(), bands);
            team.Run(job, bands.Count, (1L + (count / 4)) * x.Rows * length);
        }

        simd.Centre(sums.SliceColumns(0, count).View.Transposed, default, 0, target);
    }

    public void Dispose()
    {
        tileCells.Dispose();
        packedCells.Dispose();
        sumCells.Dispose();
    }

    private WorkerMatrices Tiles() => new(tileCells, team, TileRows, TileColumns);

    /// <summary>Each thread takes a strip of columns, and goes down it.</summary>
    private void SumDown(TileSource x, Matrix directions, Matrix target, Span<double> squares)
    {
        int count = Partition.RoundUp(new Partition(x.Columns, StripColumns).Count, team.Size);
        var strips = new Partition(x.Columns, Partition.RoundUp(new Partition(x.Columns, count).Count, 16));
        var passes = new Partition(x.Rows, PassLength);
        var sums = new WorkerMatrices(sumCells, team, directions.Rows + 1, strips[0].Length);
        for (int pass = 0; pass < passes.Count; pass++)
        {
            var job = new StripJob(simd, x, directions, target, squares, passes[pass], strips, Tiles(), sums);
            team.Run(job, strips.Count, (1L + (directions.Rows / 4)) * passes[pass].Length * x.Columns);
        }
    }

    private readonly ref struct StripJob(
        SimdKernels simd,
        TileSource x,
        Matrix directions,
        Matrix target,
        Span<double> squares,
        (int Start, int Length) rows,
        Partition strips,
        WorkerMatrices tiles,
        WorkerMatrices sums) : IJob
    {
        private readonly TileSource x = x;
        private readonly Span<double> squares = squares;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            (int first, int count) = strips[item];
            Matrix own = sums[worker].SliceColumns(0, count);
            Matrix products = own.SliceRows(0, target.Rows);
            Span<double> ownSquares = squares.IsEmpty ? [] : own.Row(target.Rows);
            own.Clear();
            if (x.HasPlainRows && target.Rows <= MostStreamed)
            {
                simd.AddProjections(
                    x.Window(rows.Start, rows.Length, first, count),
                    x.Centring.Slice(first, count),
                    directions.SliceColumns(rows.Start, rows.Length),
                    products,
                    ownSquares);
            }
            else
            {
                SumTiles(new(simd, x, rows, strips[item], tiles[worker]), first, own);
            }

            for (int t = 0; t < target.Rows; t++)
            {
                Deliver(products.Row(t), target.Row(t)[first..]);
            }

            Deliver(ownSquares, squares.IsEmpty ? [] : squares[first..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void SumTiles(TileWalk walk, int first, Matrix own)
        {
            while (walk.MoveNext())
            {
                Matrix part = own.SliceColumns(walk.Column - first, walk.Tile.Columns);
                MatrixView q = directions.SliceColumns(walk.Row, walk.Tile.Rows).View;
                simd.MultiplySmall(q, walk.Tile, part.SliceRows(0, q.Rows), SmallProduct.Add, ref walk.Ahead);
                if (!squares.IsEmpty)
                {
                    walk.Ahead.Request(walk.Ahead.Runs);
                    simd.AddSquares(walk.Tile, part.Row(q.Rows));
                }
            }
        }

        private void Deliver(ReadOnlySpan<double> sum, Span<double> total)
        {
            if (rows.Start == 0)
            {
                sum.CopyTo(total);
            }
            else
            {
                simd.AddScaled(sum, 1, total[..sum.Length]);
            }
        }
    }

    private readonly ref struct CombineJob(
        SimdKernels simd,
        TileSource x,
        (int Start, int Length) columns,
        Matrix packed,
        Matrix sums,
        WorkerMatrices tiles,
        Partition bands) : IJob
    {
        private readonly TileSource x = x;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            Matrix sum = sums.SliceRows(bands[item].Start, bands[item].Length);
            var walk = new TileWalk(simd, x, bands[item], columns, tiles[worker]);
            while (walk.MoveNext())
            {
                Matrix part = packed.SliceRows(walk.Column - columns.Start, walk.Tile.Columns);
                simd.MultiplySmall(walk.Tile.View, part, sum, new(1, Keeps: walk.Column > 0), ref walk.Ahead);
            }
        }
    }
}
