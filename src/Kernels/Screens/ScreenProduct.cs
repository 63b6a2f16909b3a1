using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>The screen on the CPU: G̃ = BᵀB + ĤᵀĤ, at about a third of the Gram product's cost.</summary>
internal sealed class ScreenProduct : IDisposable
{
    /// <summary>A block of G̃ stays in the L2 cache for this many slabs.</summary>
    private const int SlabsAtOnce = 8;

    private const int BlockRows = 4 * ScreenKernels.Granule;
    private const int BlockColumns = 6 * ScreenKernels.Granule;

    private readonly Cpu cpu;
    private readonly ScreenKernels kernels;
    private readonly ScreenRounding rounding;
    private readonly Workspace<double> blockSquares = new();

    public ScreenProduct(Cpu cpu)
    {
        this.cpu = cpu;
        kernels = ScreenKernels.ForWidth(cpu.Simd.Bits);
        rounding = new(cpu, kernels);
    }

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
        Matrix whole = room.Matrix(padded, padded);
        Span<double> norms = errors.Norms.Fill(v, 0), roundings = errors.Roundings.Fill(v, 0);
        var batches = Partition.Even(x.Rows, SlabsAtOnce * ScreenRounding.SlabWords * kernels.RowsPerWord);
        for (int batch = 0; batch < batches.Count; batch++)
        {
            RoundedRows rounded = rounding.Round(x, basis, coefficients, batches[batch], errors);
            errors.SquaredFrobenius =
                Multiply(rounded, whole, overwrite: batch == 0, coefficients, batch + 1 == batches.Count ? weights : []);
        }

        // A float rounds by a share of itself, and so does each step of a sum of them.
        bool isFloat = kernels.RowsPerWord == 1;
        errors.ProductError = Rounding.Sum(batches.Count * SlabsAtOnce)
            + (isFloat ? (ScreenRounding.SlabWords + 2) * Rounding.SingleEpsilon : 0);
        for (int j = 0; j < v; j++)
        {
            roundings[j] = isFloat ? Rounding.SingleEpsilon * Math.Sqrt(norms[j]) : Math.Sqrt(roundings[j]);
            norms[j] = Math.Sqrt(norms[j]) + roundings[j];
        }

        return whole.SliceRows(0, v).SliceColumns(0, v);
    }

    /// <summary>
    /// Adds ĤᵀĤ to the upper triangle of C, or overwrites it. Given weights it also finishes each block while that is
    /// in the cache: it measures the block, and adds BᵀB.
    /// </summary>
    /// <returns>Σ weight_i·weight_j·C²_ij as it was before BᵀB, or 0 without weights.</returns>
    public double Multiply(
        RoundedRows rounded, Matrix c, bool overwrite, Matrix coefficients = default, ReadOnlySpan<double> weights = default)
    {
        Partition rows = new(c.Rows, BlockRows), columns = new(c.Columns, BlockColumns);
        Span<double> squares = blockSquares.Fill(rows.Count * columns.Count, 0);
        var job = new BlockJob(cpu.Simd, kernels, rounded, c, overwrite, coefficients, weights, rows, columns, squares);
        cpu.Team.Run(job, squares.Length, (long)rounded.Depth * rounded.Slabs * c.Rows * c.Columns / 16);

        double sum = 0;
        foreach (double block in squares)
        {
            sum += block;
        }

        return sum;
    }

    public void Dispose() => rounding.Dispose();

    private readonly ref struct BlockJob(
        SimdKernels simd,
        ScreenKernels kernels,
        RoundedRows rounded,
        Matrix c,
        bool overwrite,
        Matrix coefficients,
        ReadOnlySpan<double> weights,
        Partition rows,
        Partition columns,
        Span<double> squares) : IJob
    {
        private readonly ReadOnlySpan<double> weights = weights;
        private readonly Span<double> squares = squares;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(int item, int worker)
        {
            (int Start, int Length) down = rows[item / columns.Count], across = columns[item % columns.Count];
            for (int slab = 0; slab < rounded.Slabs; slab++)
            {
                kernels.Multiply(
                    rounded.PanelsOf(slab), rounded.Depth, rounded.Steps.Row(slab), c, overwrite && slab == 0, down, across);
            }

            int end = Math.Min(across.Start + across.Length, weights.Length);
            for (int top = down.Start; top < Math.Min(down.Start + down.Length, end); top += ScreenKernels.Granule)
            {
                int left = Math.Max(top, across.Start);
                squares[item] += Finish(top, Math.Min(ScreenKernels.Granule, end - top), left, end - left);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Finish(int top, int height, int left, int width)
        {
            double sum = 0;
            for (int i = top; i < top + height; i++)
            {
                int first = Math.Max(i, left), count = left + width - first;
                double diagonal = first == i ? weights[i] * c[i, i] * c[i, i] : 0;
                sum += weights[i]
                    * ((2 * simd.WeightedSquares(c.Row(i).Slice(first, count), weights.Slice(first, count))) - diagonal);
            }

            simd.MultiplySmall(
                coefficients.SliceColumns(top, height).View.Transposed,
                coefficients.SliceColumns(left, width),
                c.SliceRows(top, height).SliceColumns(left, width),
                new(1, Keeps: true, IsUpper: left == top));
            return sum;
        }
    }
}
