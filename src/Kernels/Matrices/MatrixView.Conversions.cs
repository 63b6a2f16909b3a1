using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VarSel;

// Views of the matrix types that callers already have.
public readonly ref partial struct MatrixView
{
    /// <summary>Views a Math.NET matrix: a dense one in place, any other through a dense copy.</summary>
    /// <param name="matrix">Observations in rows.</param>
    /// <returns>The view.</returns>
    public static MatrixView FromMathNet(MathNet.Numerics.LinearAlgebra.Matrix<double> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        double[] values = matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
        return new(values, matrix.RowCount, matrix.ColumnCount, MatrixLayout.ColumnMajor);
    }

    /// <inheritdoc cref="FromMathNet(MathNet.Numerics.LinearAlgebra.Matrix{double})"/>
    public static MatrixView FromMathNet(MathNet.Numerics.LinearAlgebra.Matrix<float> matrix)
    {
        ArgumentNullException.ThrowIfNull(matrix);
        float[] values = matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
        return new(values, matrix.RowCount, matrix.ColumnCount, MatrixLayout.ColumnMajor);
    }

    /// <summary>Views a tensor or a tensor span in place, whatever its strides.</summary>
    /// <param name="tensor">Two dimensions, indexed [observation, variable].</param>
    /// <returns>The view.</returns>
    /// <exception cref="InputException">The tensor does not have two dimensions.</exception>
    public static MatrixView FromTensor(ReadOnlyTensorSpan<double> tensor) => View(tensor);

    /// <inheritdoc cref="FromTensor(ReadOnlyTensorSpan{double})"/>
    public static MatrixView FromTensor(ReadOnlyTensorSpan<float> tensor) => View(tensor);

    /// <summary>Views a copy of an array of rows. They lie apart in memory, where no stride reaches.</summary>
    /// <param name="rows">The observations, all of one length.</param>
    /// <returns>The view.</returns>
    /// <exception cref="InputException">A row is null, or longer or shorter than the first.</exception>
    public static MatrixView FromRows(double[][] rows) => new(Rectangular(rows));

    /// <inheritdoc cref="FromRows(double[][])"/>
    public static MatrixView FromRows(float[][] rows) => new(Rectangular(rows));

    private static MatrixView View<T>(ReadOnlyTensorSpan<T> tensor)
    {
        if (tensor.Rank != 2)
        {
            throw new InputException(
                $"A tensor must have 2 dimensions, observations and variables, but this has {tensor.Rank}.");
        }

        (nint rows, nint columns) = (tensor.Lengths[0], tensor.Lengths[1]);
        if (rows > int.MaxValue || columns > int.MaxValue)
        {
            throw new InputException($"The tensor is {rows} × {columns}, but neither may be above {int.MaxValue}.");
        }

        ref byte first = ref Unsafe.As<T, byte>(ref Unsafe.AsRef(in tensor.GetPinnableReference()));
        bool isSingle = typeof(T) == typeof(float);
        return new(in first, isSingle, (int)rows, (int)columns, (tensor.Strides[0], tensor.Strides[1]));
    }

    private static T[,] Rectangular<T>(T[][] rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        int columns = rows is [{ } head, ..] ? head.Length : 0;
        var cells = new T[rows.Length, columns];
        for (int i = 0; i < rows.Length; i++)
        {
            T[] row = rows[i] ?? throw new InputException($"Row {i} is null.");
            if (row.Length != columns)
            {
                throw new InputException($"Row {i} has {row.Length} values, but row 0 has {columns}.");
            }

            row.CopyTo(columns == 0 ? [] : MemoryMarshal.CreateSpan(ref cells[i, 0], columns));
        }

        return cells;
    }
}
