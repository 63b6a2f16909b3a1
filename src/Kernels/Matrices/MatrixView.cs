using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VarSel;

/// <summary>
/// A read-only view of the caller's numbers as a matrix whose rows are observations and whose columns are variables.
/// It copies nothing, and nothing in VarSel writes through it.
/// </summary>
public readonly ref partial struct MatrixView
{
    private readonly ref readonly byte first;

    /// <summary>Views doubles as a matrix.</summary>
    /// <param name="values">The cells. Without a stride there must be exactly rows × columns of them.</param>
    /// <param name="rows">The number of observations.</param>
    /// <param name="columns">The number of variables.</param>
    /// <param name="layout">Whether rows or columns are contiguous.</param>
    /// <param name="stride">The cells from one row (or column) to the next, if there is a gap between them.</param>
    /// <exception cref="InputException">The shape does not fit <paramref name="values"/>.</exception>
    public MatrixView(
        ReadOnlySpan<double> values,
        int rows,
        int columns,
        MatrixLayout layout = MatrixLayout.RowMajor,
        int? stride = null)
        : this(in Bytes(values), false, rows, columns, Strides(values.Length, rows, columns, layout, stride))
    {
    }

    /// <summary>Views floats as a matrix. Arithmetic on them is in double.</summary>
    /// <inheritdoc cref="MatrixView(ReadOnlySpan{double}, int, int, MatrixLayout, int?)"/>
    public MatrixView(
        ReadOnlySpan<float> values,
        int rows,
        int columns,
        MatrixLayout layout = MatrixLayout.RowMajor,
        int? stride = null)
        : this(in Bytes(values), true, rows, columns, Strides(values.Length, rows, columns, layout, stride))
    {
    }

    /// <summary>Views a rectangular array, indexed [observation, variable].</summary>
    /// <param name="values">The cells.</param>
    [OverloadResolutionPriority(1)]
    public MatrixView(double[,] values)
        : this(values ?? throw new ArgumentNullException(nameof(values)), isSingle: false)
    {
    }

    /// <inheritdoc cref="MatrixView(double[,])"/>
    public MatrixView(float[,] values)
        : this(values ?? throw new ArgumentNullException(nameof(values)), isSingle: true)
    {
    }

    internal MatrixView(ref readonly byte first, bool isSingle, int rows, int columns, (long Row, long Column) strides)
    {
        this.first = ref first;
        IsSingle = isSingle;
        Rows = rows;
        Columns = columns;
        (RowStride, ColumnStride) = strides;
    }

    private MatrixView(Array cells, bool isSingle)
        : this(
            in MemoryMarshal.GetArrayDataReference(cells),
            isSingle,
            cells.GetLength(0),
            cells.GetLength(1),
            (cells.GetLength(1), 1))
    {
    }

    /// <summary>The number of observations.</summary>
    public int Rows { get; }

    /// <summary>The number of variables.</summary>
    public int Columns { get; }

    internal ref readonly byte First => ref first;

    internal bool IsSingle { get; }

    internal long RowStride { get; }

    internal long ColumnStride { get; }

    internal MatrixView Transposed => new(in first, IsSingle, Columns, Rows, (ColumnStride, RowStride));

    /// <summary>One cell.</summary>
    /// <param name="row">The 0-based observation.</param>
    /// <param name="column">The 0-based variable.</param>
    public double this[int row, int column]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)column, (uint)Columns, nameof(column));
            ref byte cell = ref Cell(row, column);
            return IsSingle ? Unsafe.As<byte, float>(ref cell) : Unsafe.As<byte, double>(ref cell);
        }
    }

    /// <summary>Views some consecutive observations.</summary>
    /// <param name="start">The first row.</param>
    /// <param name="count">The number of rows.</param>
    /// <returns>The view.</returns>
    public MatrixView SliceRows(int start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start, (uint)Rows, nameof(start));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)(Rows - start), nameof(count));
        return new(in count == 0 ? ref first : ref Cell(start, 0), IsSingle, count, Columns, (RowStride, ColumnStride));
    }

    /// <summary>Every <paramref name="step"/>th row, from the first.</summary>
    internal MatrixView EveryNthRow(int step) =>
        new(in first, IsSingle, (int)((Rows + (step - 1L)) / step), Columns, (RowStride * step, ColumnStride));

    internal MatrixView SliceColumns(int start, int count) => Transposed.SliceRows(start, count).Transposed;

    /// <summary>
    /// Part of a row as contiguous doubles, as many as <paramref name="scratch"/> holds: in place where the layout
    /// allows, else converted into the scratch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> ReadRow(int row, int column, Span<double> scratch)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)row, (uint)Rows, nameof(row));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)column + (long)scratch.Length, Columns, nameof(column));
        ref byte cell = ref Cell(row, column);
        if (!IsSingle && ColumnStride == 1)
        {
            return MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<byte, double>(ref cell), scratch.Length);
        }

        Gather(ref cell, scratch);
        return scratch;
    }

    private static ref readonly byte Bytes<T>(ReadOnlySpan<T> values) =>
        ref Unsafe.As<T, byte>(ref MemoryMarshal.GetReference(values));

    private static (long Row, long Column) Strides(int length, int rows, int columns, MatrixLayout layout, int? stride)
    {
        if (rows < 0 || columns < 0)
        {
            throw new InputException($"A matrix cannot have {rows} rows and {columns} columns.");
        }

        (long lines, long lineLength) = layout switch
        {
            MatrixLayout.RowMajor => (rows, columns),
            MatrixLayout.ColumnMajor => (columns, rows),
            _ => throw new InputException($"{layout} is not a matrix layout."),
        };
        long step = stride ?? lineLength;
        if (step < lineLength)
        {
            throw new InputException($"The stride is {step}, less than the {lineLength} cells that it steps over.");
        }

        long needed = lines == 0 || lineLength == 0 ? 0 : ((lines - 1) * step) + lineLength;
        if (stride is null ? length != needed : length < needed)
        {
            throw new InputException($"A {rows} × {columns} matrix needs {needed} values, but there are {length}.");
        }

        return layout == MatrixLayout.RowMajor ? (step, 1) : (1, step);
    }

    private ref byte Cell(int row, int column)
    {
        long offset = (row * RowStride) + (column * ColumnStride);
        return ref Unsafe.Add(ref Unsafe.AsRef(in first), (nint)(offset << (IsSingle ? 2 : 3)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(ref byte cell, Span<double> values)
    {
        nint step = (nint)ColumnStride;
        if (IsSingle)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = Unsafe.Add(ref Unsafe.As<byte, float>(ref cell), i * step);
            }

            return;
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Unsafe.Add(ref Unsafe.As<byte, double>(ref cell), i * step);
        }
    }
}
