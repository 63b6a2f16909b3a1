namespace VarSel.Kernels;

/// <summary>
/// Threaded matrix-vector products. Partial sums belong to fixed bands of rows and are added in order.
/// </summary>
internal sealed class VectorProducts(SimdKernels simd, Team team) : IDisposable
{
    private const int BandRows = 128;
    private const int MostBands = 64;

    private readonly NativeBuffer partialSums = new();
    private readonly NativeBuffer stagedRows = new();
    private bool isBackwards;

    /// <summary>y = A·x.</summary>
    public void Multiply(Matrix a, ReadOnlySpan<double> x, Span<double> y)
    {
        Partition bands = Bands(a.Rows);
        team.Run(new RowDotsJob(simd, a, x, y, bands), bands.Count, (long)a.Rows * a.Columns);
    }

    /// <summary>y = Aᵀx.</summary>
    public void MultiplyTransposed(Matrix a, ReadOnlySpan<double> x, Span<double> y)
    {
        Partition bands = Bands(a.Rows);
        Matrix sums = partialSums.Matrix(bands.Count, a.Columns);
        team.Run(new RowSumsJob(simd, a, x, sums, bands), bands.Count, (long)a.Rows * a.Columns);
        y.Clear();
        for (int band = 0; band < bands.Count; band++)
        {
            simd.AddScaled(sums.Row(band), 1, y);
        }
    }

    /// <summary>y = S·x, from the upper triangle of the symmetric S.</summary>
    public void MultiplySymmetric(MatrixView s, ReadOnlySpan<double> x, Span<double> y) =>
        Sweep(s, default, squared: false, x, y);

    /// <summary>y_i = Σ_j weight_j·(S − FᵀF)²_ij, from the upper triangle of the symmetric S.</summary>
    public void SquaredColumnNorms(Matrix s, Matrix factor, ReadOnlySpan<double> weights, Span<double> y) =>
        Sweep(s.View, factor, squared: true, weights, y);

    public void Dispose()
    {
        partialSums.Dispose();
        stagedRows.Dispose();
    }

    private static Partition Bands(int rows) => Partition.Even(rows, Math.Max(BandRows, rows / MostBands), 8);

    private void Sweep(MatrixView s, Matrix factor, bool squared, ReadOnlySpan<double> x, Span<double> y)
    {
        // Every other sweep runs backwards, and so starts on the rows that the last one left in the cache.
        isBackwards = !isBackwards;
        var bands = new TriangleBands(s.Rows, Bands(s.Rows).Count);
        Matrix sums = partialSums.Matrix(bands.Count, s.Columns);
        Matrix staged = factor.Rows == 0 ? default : stagedRows.Matrix(team.Size * SweepJob.StagedRows, s.Columns);
        long cost = (long)s.Rows * s.Rows * (1 + factor.Rows) / 2;
        team.Run(new SweepJob(simd, s, factor, squared, x, sums, staged, bands), bands.Count, cost, isBackwards);
        y.Clear();
        for (int band = 0; band < bands.Count; band++)
        {
            int first = bands.Start(band);
            simd.AddScaled(sums.Row(band)[first..], 1, y[first..]);
        }
    }

    /// <summary>The rows of an upper triangle, cut into bands of equal area.</summary>
    private readonly record struct TriangleBands(int Rows, int Count)
    {
        public int Start(int band) =>
            band == Count ? Rows : (int)(Rows * (1 - Math.Sqrt(1 - ((double)band / Count)))) & -8;
    }

    private readonly ref struct RowDotsJob(
        SimdKernels simd, Matrix a, ReadOnlySpan<double> x, Span<double> y, Partition bands) : IJob
    {
        private readonly ReadOnlySpan<double> x = x;
        private readonly Span<double> y = y;

        public void Run(int item, int worker)
        {
            (int first, int count) = bands[item];
            simd.Multiply(a.SliceRows(first, count), x, y.Slice(first, count));
        }
    }

    private readonly ref struct RowSumsJob(
        SimdKernels simd, Matrix a, ReadOnlySpan<double> x, Matrix sums, Partition bands) : IJob
    {
        private readonly ReadOnlySpan<double> x = x;

        public void Run(int item, int worker)
        {
            (int first, int count) = bands[item];
            sums.Row(item).Clear();
            simd.AddRows(a.SliceRows(first, count), x.Slice(first, count), 1, sums.Row(item));
        }
    }

    private readonly ref struct SweepJob(
        SimdKernels simd,
        MatrixView s,
        Matrix factor,
        bool squared,
        ReadOnlySpan<double> x,
        Matrix sums,
        Matrix staged,
        TriangleBands bands) : IJob
    {
        /// <summary>Each worker deflates four rows at a time, and keeps their coefficients in a fifth.</summary>
        public const int StagedRows = 5;

        private readonly MatrixView s = s;
        private readonly ReadOnlySpan<double> x = x;

        public void Run(int item, int worker)
        {
            int first = bands.Start(item), count = bands.Start(item + 1) - first;
            Span<double> y = sums.Row(item);
            y[first..].Clear();
            int step = factor.Rows == 0 ? count : StagedRows - 1;
            for (int row = first; row < first + count; row += step)
            {
                int rows = Math.Min(step, first + count - row);
                MatrixView band = s.SliceRows(row, rows).SliceColumns(row, s.Columns - row);
                simd.AddSymmetricBand(
                    factor.Rows == 0 ? band : Deflate(band, row, worker).View, squared, x[row..], y[row..]);
            }
        }

        private Matrix Deflate(MatrixView band, int firstRow, int worker)
        {
            Matrix deflated = staged.SliceRows(worker * StagedRows, band.Rows).SliceColumns(firstRow, band.Columns);
            Span<double> coefficients = staged.Row((worker * StagedRows) + StagedRows - 1)[..factor.Rows];
            for (int i = 0; i < band.Rows; i++)
            {
                Span<double> row = deflated.Row(i)[i..];
                band.ReadRow(i, i, row).CopyTo(row);
                factor.CopyColumn(firstRow + i, coefficients);
                simd.AddRows(factor.SliceColumns(firstRow + i, row.Length), coefficients, -1, row);
            }

            return deflated;
        }
    }
}
