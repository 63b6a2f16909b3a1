using System.Numerics.Tensors;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// G̃ = BᵀB + ĤᵀĤ, for a GPU whose doubles are slow. Ĥ is H = X − QᵀB rounded to floats, and ĤᵀĤ, which is nearly all
/// the work, is multiplied in floats. H is small and flat, so G̃ is close enough to G to rule out most candidates.
/// </summary>
internal sealed class FloatScreen(DeviceQueue queue, RowUploader uploader, GpuAlgebra algebra)
{
    /// <summary>
    /// The error of a cell of ĤᵀĤ relative to its columns' norms. In units of 2⁻²⁴, a run of 16 products and what it
    /// inherits lose 17, the compensated sum of the runs 3 (Higham 2002, section 4.3), and what is left pending 1.
    /// The other 3 cover the second-order terms, and the adding of slabs in double.
    /// </summary>
    private const double ProductError = 12 * Rounding.SingleEpsilon;

    /// <summary>Ĥ is stored times this. A column's norm is below 2¹⁸, so no sum of products passes 2¹¹⁶.</summary>
    private const double Magnification = 1L << 40;

    /// <summary>A smaller cell of H becomes zero, so that no product comes near the floats' underflow.</summary>
    private const double Smallest = 1 / (Magnification * Magnification);

    private readonly MatrixProducts products = new(queue);
    private readonly DeviceBuffer rowCells = new(queue);
    private readonly DeviceBuffer<float> roundedCells = new(queue);
    private readonly DeviceBuffer basisCells = new(queue);
    private readonly DeviceBuffer coefficientCells = new(queue);
    private readonly Workspace<int> everyColumn = new();
    private readonly Workspace<double> squares = new();

    /// <summary>Writes the upper triangle of G̃, and says how far it can be from G.</summary>
    /// <param name="rows">X, before its centring.</param>
    /// <param name="centring">Its centring.</param>
    /// <param name="basis">Q, r×m, with rows that are orthonormal or zero.</param>
    /// <param name="coefficients">B, r×v.</param>
    /// <param name="weights">The weights w of the columns.</param>
    /// <param name="gram">Receives G̃.</param>
    /// <param name="errors">Receives what the rounding lost.</param>
    public void Compute(
        MatrixView rows,
        Centring centring,
        Matrix basis,
        Matrix coefficients,
        ReadOnlySpan<double> weights,
        DeviceMatrix gram,
        ScreenErrors errors)
    {
        DeviceMatrix b = coefficientCells.Matrix(coefficients.Rows, coefficients.Columns);
        uploader.Upload(coefficients.View, default, b);
        MultiplyRemainder(rows, centring, basis, b, gram);
        queue.ForEachCell(gram, new Mirror(gram));

        Span<double> norms = errors.Norms.Resize(rows.Columns);
        ReadNorms(gram, norms);
        BoundRoundings(rows.Rows, coefficients, norms, errors.Roundings.Resize(rows.Columns));
        errors.ProductError = ProductError;
        errors.SquaredFrobenius = SquaredFrobenius(gram, weights);

        products.Multiply(b, b, gram, Update.Add, upperOnly: true);
    }

    /// <summary>Writes the upper triangle of ĤᵀĤ, with one block of rows on the device at a time.</summary>
    private void MultiplyRemainder(MatrixView rows, Centring centring, Matrix basis, DeviceMatrix b, DeviceMatrix gram)
    {
        Update update = Update.Overwrite.Times(1 / (Magnification * Magnification));
        Partition blocks = uploader.Blocks(rows.Rows, rows.Columns);
        for (int block = 0; block < blocks.Count; block++, update = update.Continued)
        {
            (int first, int count) = blocks[block];
            DeviceMatrix x = rowCells.Matrix(count, rows.Columns), q = basisCells.Matrix(basis.Rows, count);
            DeviceMatrix<float> rounded = roundedCells.Matrix(count, rows.Columns);
            uploader.Upload(rows.SliceRows(first, count), centring, x);
            uploader.Upload(basis.SliceColumns(first, count).View, default, q);
            queue.ForEachCell(x, new RoundToFloats(new Deflated(x, q, b), rounded));
            products.Multiply(rounded, rounded, gram, update, upperOnly: true);
        }
    }

    private void ReadNorms(DeviceMatrix product, Span<double> norms)
    {
        algebra.ReadVector(product.Diagonal, norms);
        TensorPrimitives.Divide(norms, 1 - ProductError, norms);
        TensorPrimitives.Sqrt(norms, norms);
    }

    private double SquaredFrobenius(DeviceMatrix product, ReadOnlySpan<double> weights)
    {
        everyColumn.Resize(product.Rows);
        for (int j = 0; j < product.Rows; j++)
        {
            everyColumn[j] = j;
        }

        DeviceMatrix none = product.SliceRows(0, 0);
        algebra.WeightedSquares(
            new(product.Transposed, none, none), everyColumn.Span, weights, squares.Resize(product.Rows));
        return queue.Cpu.Simd.Dot(squares.Span, weights) * (1 + Rounding.Sum(2L * product.Rows));
    }

    /// <summary>A column is off by its rounding to floats, the cells made zero, and the error of X − QᵀB.</summary>
    private void BoundRoundings(int rows, Matrix coefficients, ReadOnlySpan<double> norms, Span<double> roundings)
    {
        int rank = coefficients.Rows;
        double flushed = Smallest * Math.Sqrt(rows);
        Span<double> explained = squares.Fill(norms.Length, 0);
        for (int t = 0; t < rank; t++)
        {
            queue.Cpu.Simd.AddProducts(coefficients.Row(t), coefficients.Row(t), 1, overwrite: false, explained);
        }

        for (int j = 0; j < norms.Length; j++)
        {
            // |x| is at most |h| + |b|, and the terms that are taken from it have a norm of at most √r·|b|.
            double terms = norms[j] + ((1 + Math.Sqrt(rank)) * Math.Sqrt(explained[j]));
            roundings[j] = (Rounding.SingleEpsilon / 2 * norms[j]) + flushed + (Rounding.Sum(rank) * terms);
        }
    }

    internal readonly struct RoundToFloats(Deflated h, DeviceMatrix<float> target) : ICellKernel
    {
        public void Run(int row, int column)
        {
            double cell = h[row, column];
            target[row, column] = (float)(Math.Abs(cell) < Smallest ? 0.0 : cell * Magnification);
        }
    }
}
