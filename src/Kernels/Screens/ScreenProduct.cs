using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>
/// The screen on the CPU: G̃ = BᵀB + ĤᵀĤ, at about a quarter of the Gram product's cost. Each column of each slab of
/// H = X − QB is scaled to a norm just under 2¹⁵·√2, or less if a cell would pass 2¹⁵, and rounded. So by
/// Cauchy and Schwarz no 32-bit sum can overflow.
/// </summary>
internal sealed class ScreenProduct(Cpu cpu) : IDisposable
{
    /// <summary>The words down a panel. Deeper slabs would round more coarsely, and overflow the L1 cache.</summary>
    private const int SlabWords = 256;

    /// <summary>The columns that are rounded at a time, in the L2 cache.</summary>
    private const int StripColumns = 2 * ScreenKernels.Granule;

    private const int BlockRows = 4 * ScreenKernels.Granule;
    private const int BlockColumns = 8 * ScreenKernels.Granule;

    private readonly ScreenKernels kernels = ScreenKernels.ForWidth(cpu.Simd.Bits);
    private readonly NativeBuffer panelCells = new();
    private readonly NativeBuffer tileCells = new();
    private readonly Workspace<double> steps = new();
    private readonly Workspace<double> squares = new();

    private SimdKernels Simd => cpu.Simd;

    /// <summary>Writes the upper triangle of G̃ to the buffer, and what it lost to the errors.</summary>
    /// <param name="x">X.</param>
    /// <param name="basis">Q, transposed.</param>
    /// <param name="coefficients">B = QᵀX.</param>
    /// <param name="weights">The weights of the norms in which the errors will be used.</param>
    /// <param name="room">Receives G̃.</param>
    /// <param name="errors">Receives the errors.</param>
    public Matrix Compute(
        TileSource x, Matrix basis, Matrix coefficients, ReadOnlySpan<double> weights, NativeBuffer room,
        ScreenErrors errors)
    {
        int v = x.Columns, padded = Partition.RoundUp(v, ScreenKernels.Granule);
        Matrix whole = room.Matrix(padded, padded), gram = whole.SliceRows(0, v).SliceColumns(0, v);
        Span<double> norms = errors.Norms.Fill(v, 0), roundings = errors.Roundings.Fill(v, 0);
        var slabs = Partition.Even(x.Rows, SlabWords * kernels.RowsPerWord, kernels.RowsPerWord);
        var strips = new Partition(padded, StripColumns);
        Partition rows = new(padded, BlockRows), columns = new(padded, BlockColumns);
        steps.Resize(padded);
        for (int slab = 0; slab < slabs.Count; slab++)
        {
            int height = Partition.RoundUp(slabs[slab].Length, kernels.RowsPerWord), depth = height / kernels.RowsPerWord;
            Matrix panels = panelCells.Matrix(padded / kernels.PanelWidth, depth * kernels.PanelWidth / 2);
            var tiles = new WorkerMatrices(tileCells, cpu.Team, height, StripColumns);
            var round = new RoundJob(this, x, basis, coefficients, slabs[slab], strips, tiles, panels, errors);
            cpu.Team.Run(round, strips.Count, 8L * height * v);
            var multiply = new MultiplyJob(this, panels, depth, whole, slab == 0, rows, columns);
            cpu.Team.Run(multiply, rows.Count * columns.Count, (long)depth * v * v / 16);
        }

        // A float rounds by a share of itself, and so does each step of a sum of them.
        bool isFloat = kernels.RowsPerWord == 1;
        errors.ProductError = Rounding.Sum(slabs.Count) + (isFloat ? (SlabWords + 2) * Rounding.SingleEpsilon : 0);
        for (int j = 0; j < v; j++)
        {
            roundings[j] = isFloat ? Rounding.SingleEpsilon * Math.Sqrt(norms[j]) : Math.Sqrt(roundings[j]);
            norms[j] = Math.Sqrt(norms[j]) + roundings[j];
        }

        cpu.Vectors.SquaredColumnNorms(gram, gram.SliceRows(0, 0), weights, squares.Resize(v));
        errors.SquaredFrobenius = cpu.Simd.Dot(squares.Span, weights);
        cpu.Matrices.AddGram(coefficients.View, default, gram, overwrite: false);
        return gram;
    }

    public void Dispose()
    {
        panelCells.Dispose();
        tileCells.Dispose();
    }

    /// <summary>Forms one strip of a slab of H, rounds it into panels, and adds up its squares and its errors.</summary>
    private readonly ref struct RoundJob(
        ScreenProduct owner,
        TileSource x,
        Matrix basis,
        Matrix coefficients,
        (int Start, int Length) slab,
        Partition strips,
        WorkerMatrices tiles,
        Matrix panels,
        ScreenErrors errors) : IJob
    {
        private readonly TileSource x = x;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            (int first, int count) = strips[item];
            int real = Math.Min(count, x.Columns - first), height = tiles[worker].Rows;
            Matrix tile = tiles[worker].SliceColumns(0, count);
            tile.SliceColumns(real, count - real).Clear();
            tile.SliceRows(slab.Length, height - slab.Length).Clear();
            Span<double> squares = stackalloc double[count], scales = stackalloc double[count];
            Span<double> largest = stackalloc double[count];
            squares.Clear();
            largest.Clear();
            FormRemainder(first, tile.SliceRows(0, slab.Length).SliceColumns(0, real), squares[..real], largest[..real]);

            // Rounding adds at most half the root of the rows to a norm. What is too small to scale is all error.
            Span<double> steps = owner.steps.Span.Slice(first, count), lost = stackalloc double[count];
            double norm = Math.Sqrt(int.MaxValue) - Math.Sqrt(height);
            for (int j = 0; j < count; j++)
            {
                steps[j] = squares[j] > 1e-200 ? Math.Max(Math.Sqrt(squares[j]) / norm, largest[j] / short.MaxValue) : 0;
                scales[j] = steps[j] > 0 ? 1 / steps[j] : 0;
            }

            int width = owner.kernels.PanelWidth;
            owner.kernels.Round(tile, scales, panels.SliceRows(first / width, count / width), lost);
            for (int j = 0; j < real; j++)
            {
                errors.Norms[first + j] += squares[j];
                errors.Roundings[first + j] += steps[j] > 0 ? lost[j] * steps[j] * steps[j] : squares[j];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void FormRemainder(int first, Matrix h, Span<double> squares, Span<double> largest)
        {
            var bands = new Partition(h.Rows, ThinProducts.TileRows);
            for (int band = 0; band < bands.Count; band++)
            {
                int row = slab.Start + bands[band].Start, next = row + bands[band].Length;
                Matrix part = h.SliceRows(bands[band].Start, bands[band].Length);
                x.Read(owner.Simd, row, first, part);
                var ahead = new Lookahead(x.Window(next, band + 1 < bands.Count ? bands[band + 1].Length : 0, first, h.Columns));
                owner.Simd.MultiplySmall(
                    basis.SliceColumns(row, part.Rows).View.Transposed,
                    coefficients.SliceColumns(first, h.Columns),
                    part,
                    SmallProduct.Subtract,
                    ref ahead);
                owner.Simd.AddSquares(part, squares, largest);
            }
        }
    }

    private readonly struct MultiplyJob(
        ScreenProduct owner, Matrix panels, int depth, Matrix c, bool overwrite, Partition rows, Partition columns)
        : IJob
    {
        public void Run(int item, int worker) => owner.kernels.Multiply(
            panels, depth, owner.steps.Span, c, overwrite, rows[item / columns.Count], columns[item % columns.Count]);
    }
}
