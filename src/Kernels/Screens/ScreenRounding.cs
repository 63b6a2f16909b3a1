using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>Some slabs of Ĥ as words, packed for the screen's tile.</summary>
/// <param name="Panels">A panel to a row, the panels of one slab after those of another.</param>
/// <param name="Steps">For each slab, what one unit of each column stands for. The columns are whole granules.</param>
/// <param name="Depth">The words down a panel.</param>
internal readonly record struct RoundedRows(Matrix Panels, Matrix Steps, int Depth)
{
    public int Slabs => Steps.Rows;

    public Matrix PanelsOf(int slab) => Panels.SliceRows(slab * (Panels.Rows / Slabs), Panels.Rows / Slabs);
}

/// <summary>
/// Forms H = X − QB and rounds it. Each column of each slab is scaled to a norm just under 2¹⁵·√2, or less if a cell
/// would pass 2¹⁵, so by Cauchy and Schwarz no 32-bit sum of products can overflow.
/// </summary>
internal sealed class ScreenRounding(Cpu cpu, ScreenKernels kernels) : IDisposable
{
    /// <summary>The words down a panel. Deeper slabs would round more coarsely, and overflow the L1 cache.</summary>
    public const int SlabWords = 256;

    /// <summary>The columns that are rounded at a time, in the L2 cache.</summary>
    private const int StripColumns = 2 * ScreenKernels.Granule;

    private readonly NativeBuffer panelCells = new();
    private readonly NativeBuffer stepCells = new();
    private readonly NativeBuffer tileCells = new();

    /// <summary>Rounds some rows, and adds each column's squares and squared errors to the errors' two lists.</summary>
    public RoundedRows Round(
        TileSource x, Matrix basis, Matrix coefficients, (int Start, int Length) rows, ScreenErrors errors)
    {
        int padded = Partition.RoundUp(x.Columns, ScreenKernels.Granule);
        var slabs = Partition.Even(rows.Length, SlabWords * kernels.RowsPerWord, kernels.RowsPerWord);
        int height = Partition.RoundUp(slabs[0].Length, kernels.RowsPerWord), depth = height / kernels.RowsPerWord;
        var rounded = new RoundedRows(
            panelCells.Matrix(slabs.Count * padded / kernels.PanelWidth, depth * kernels.PanelWidth / 2),
            stepCells.Matrix(slabs.Count, padded),
            depth);
        var strips = new Partition(padded, StripColumns);
        var tiles = new WorkerMatrices(tileCells, cpu.Team, height, StripColumns);
        var job = new StripJob(
            cpu.Simd, kernels, x, basis, coefficients, rows.Start, slabs, strips, tiles, rounded, errors);
        cpu.Team.Run(job, strips.Count, 8L * rows.Length * x.Columns);
        return rounded;
    }

    public void Dispose()
    {
        panelCells.Dispose();
        stepCells.Dispose();
        tileCells.Dispose();
    }

    private readonly ref struct StripJob(
        SimdKernels simd,
        ScreenKernels kernels,
        TileSource x,
        Matrix basis,
        Matrix coefficients,
        int firstRow,
        Partition slabs,
        Partition strips,
        WorkerMatrices tiles,
        RoundedRows rounded,
        ScreenErrors errors) : IJob
    {
        private readonly TileSource x = x;

        public void Run(int item, int worker)
        {
            for (int slab = 0; slab < slabs.Count; slab++)
            {
                RoundTile(slab, strips[item].Start, tiles[worker].SliceColumns(0, strips[item].Length));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void RoundTile(int slab, int first, Matrix tile)
        {
            int count = tile.Columns, real = Math.Min(count, x.Columns - first), rows = slabs[slab].Length;
            tile.SliceRows(0, real < count ? rows : 0).Clear();
            tile.SliceRows(rows, tile.Rows - rows).Clear();
            Span<double> squares = stackalloc double[count], largest = stackalloc double[count];
            Matrix h = tile.SliceRows(0, rows).SliceColumns(0, real);
            FormRemainder(firstRow + slabs[slab].Start, first, h, squares[..real], largest[..real]);

            // Rounding adds at most half the root of the rows to a norm. What is too small to scale is all error.
            Span<double> steps = rounded.Steps.Row(slab).Slice(first, count);
            Span<double> scales = stackalloc double[count], lost = stackalloc double[count];
            double norm = Math.Sqrt(int.MaxValue) - Math.Sqrt(rows);
            for (int j = 0; j < count; j++)
            {
                steps[j] =
                    squares[j] > 1e-200 ? Math.Max(Math.Sqrt(squares[j]) / norm, largest[j] / short.MaxValue) : 0;
                scales[j] = steps[j] > 0 ? 1 / steps[j] : 0;
            }

            int width = kernels.PanelWidth;
            kernels.Round(tile, scales, rounded.PanelsOf(slab).SliceRows(first / width, count / width), lost);
            for (int j = 0; j < real; j++)
            {
                errors.Norms[first + j] += squares[j];
                errors.Roundings[first + j] += steps[j] > 0 ? lost[j] * steps[j] * steps[j] : squares[j];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FormRemainder(int top, int first, Matrix h, Span<double> squares, Span<double> largest)
        {
            Matrix b = coefficients.SliceColumns(first, h.Columns);
            var bands = new Partition(h.Rows, ThinProducts.TileRows);
            for (int band = 0; band < bands.Count; band++)
            {
                int row = top + bands[band].Start, next = row + bands[band].Length;
                Matrix part = h.SliceRows(bands[band].Start, bands[band].Length);
                x.Read(simd, row, first, part);

                var ahead = new Lookahead(x.Window(next, Math.Min(part.Rows, x.Rows - next), first, h.Columns));
                MatrixView q = basis.SliceColumns(row, part.Rows).View.Transposed;
                simd.MultiplySmall(q, b, part, SmallProduct.Subtract, ref ahead);
                simd.AddSquares(part, squares, largest);
            }
        }
    }
}
