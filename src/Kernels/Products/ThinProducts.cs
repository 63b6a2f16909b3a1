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

    /// <summary>Cancellation is noticed between passes over this many rows.</summary>
    private const int PassRows = 256 * TileRows;

    private readonly NativeBuffer tileCells = new();
    private readonly NativeBuffer packedCells = new();
    private readonly NativeBuffer sumCells = new();

    /// <summary>target = directions·X.</summary>
    public void Project(TileSource x, Matrix directions, Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(directions.Columns, x.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, x.Columns);
        SumDown(x, new Projection(directions, target), 1 + (directions.Rows / 4));
    }

    /// <summary>Writes the sum of squares of each column.</summary>
    public void SquaredNorms(TileSource x, Span<double> squares)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(squares.Length, x.Columns);
        Matrix sums = sumCells.Matrix(1, x.Columns);
        sums.Clear();
        SumDown(x, new Squares(sums), 1);
        sums.Row(0).CopyTo(squares);
    }

    /// <summary>Row i of the target is X times row i of the combinations.</summary>
    public void Combine(TileSource x, Matrix combinations, Matrix target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(combinations.Columns, x.Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Columns, x.Rows);
        int count = combinations.Rows, padded = Partition.RoundUp(count, simd.Bits / 64);
        Matrix packed = packedCells.PackedMatrix(x.Columns, padded);
        if (padded > count)
        {
            packed.Clear();
        }

        simd.Centre(combinations.View.Transposed, default, 0, packed.SliceColumns(0, count));
        var bands = new Partition(x.Rows, TileRows);
        Matrix sums = sumCells.Matrix(team.Size * TileRows, padded);
        var job = new CombineJob(simd, x, packed, target, Tiles(), sums, bands);
        team.Run(job, bands.Count, (1L + (count / 4)) * x.Rows * x.Columns);
    }

    public void Dispose()
    {
        tileCells.Dispose();
        packedCells.Dispose();
        sumCells.Dispose();
    }

    private Matrix Tiles() => tileCells.Matrix(team.Size * TileRows, TileColumns);

    /// <summary>Each thread takes a strip of columns, and goes down it.</summary>
    private void SumDown<TSum>(TileSource x, TSum sum, long costPerCell)
        where TSum : struct, IColumnSum
    {
        int count = Partition.RoundUp(new Partition(x.Columns, StripColumns).Count, team.Size);
        var strips = new Partition(x.Columns, Partition.RoundUp(new Partition(x.Columns, count).Count, Panels.Granule));
        var passes = new Partition(x.Rows, PassRows);
        for (int pass = 0; pass < passes.Count; pass++)
        {
            var job = new StripJob<TSum>(simd, x, sum, passes[pass], strips, Tiles());
            team.Run(job, strips.Count, costPerCell * passes[pass].Length * x.Columns);
        }
    }

    private interface IColumnSum
    {
        void Add(SimdKernels simd, ref TileWalk walk);
    }

    private readonly struct Projection(Matrix directions, Matrix target) : IColumnSum
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(SimdKernels simd, ref TileWalk walk) => simd.MultiplySmall(
            directions.SliceColumns(walk.Row, walk.Tile.Rows).View,
            walk.Tile,
            target.SliceColumns(walk.Column, walk.Tile.Columns),
            walk.Row == 0 ? SmallProduct.Overwrite : SmallProduct.Add,
            ref walk.Ahead);
    }

    private readonly struct Squares(Matrix sums) : IColumnSum
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(SimdKernels simd, ref TileWalk walk)
        {
            walk.Ahead.Request(walk.Ahead.Runs);
            simd.AddSquares(walk.Tile, sums.Row(0).Slice(walk.Column, walk.Tile.Columns));
        }
    }

    private readonly ref struct StripJob<TSum>(
        SimdKernels simd, TileSource x, TSum sum, (int, int) rows, Partition strips, Matrix tiles) : IJob
        where TSum : struct, IColumnSum
    {
        private readonly TileSource x = x;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            var walk = new TileWalk(simd, x, rows, strips[item], tiles.SliceRows(worker * TileRows, TileRows));
            while (walk.MoveNext())
            {
                sum.Add(simd, ref walk);
            }
        }
    }

    private readonly ref struct CombineJob(
        SimdKernels simd, TileSource x, Matrix packed, Matrix target, Matrix tiles, Matrix sums, Partition bands) : IJob
    {
        private readonly TileSource x = x;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            (int first, int count) = bands[item];
            Matrix sum = sums.SliceRows(worker * TileRows, count);
            var walk = new TileWalk(simd, x, bands[item], (0, x.Columns), tiles.SliceRows(worker * TileRows, TileRows));
            while (walk.MoveNext())
            {
                SmallProduct update = walk.Column == 0 ? SmallProduct.Overwrite : SmallProduct.Add;
                simd.MultiplySmall(
                    walk.Tile.View, packed.SliceRows(walk.Column, walk.Tile.Columns), sum, update, ref walk.Ahead);
            }

            for (int i = 0; i < target.Rows; i++)
            {
                sum.CopyColumn(i, target.Row(i).Slice(first, count));
            }
        }
    }
}
