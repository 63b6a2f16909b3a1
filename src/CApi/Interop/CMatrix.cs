using System.Runtime.CompilerServices;

namespace VarSel.CApi;

/// <summary><c>varsel_matrix</c>.</summary>
internal unsafe struct CMatrix
{
    /// <summary>No processor addresses more bytes than this, so a longer matrix has a wrong stride or shape.</summary>
    private const double LongestSpan = 1L << 57;

    public byte* Cells;
    public long Rows;
    public long Columns;
    public long RowStride;
    public long ColumnStride;
    public long Type;

    /// <summary>Checks a matrix, and views it in place. It allocates nothing unless it throws.</summary>
    public static MatrixView View(CMatrix* matrix, [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        CMatrix m = *Pointers.NotNull(matrix, name);
        int cellBytes = m.Type == 0 ? sizeof(double) : sizeof(float);
        (long down, long across) = (m.RowStride | m.ColumnStride) == 0 ? (m.Columns, 1) : (m.RowStride, m.ColumnStride);
        double span = cellBytes * (Math.Abs((m.Rows - 1.0) * down) + Math.Abs((m.Columns - 1.0) * across));
        string? fault = m switch
        {
            { Type: not (0 or 1) } => $"its type is {m.Type}, not VARSEL_DOUBLE or VARSEL_FLOAT",
            { Rows: < 0 or > int.MaxValue } or { Columns: < 0 or > int.MaxValue } =>
                $"it has {m.Rows} rows and {m.Columns} columns, but each must be from 0 to {int.MaxValue}",
            { Rows: 0 } or { Columns: 0 } => null,
            _ when m.Cells == null => "its cells are NULL",
            _ when (nint)m.Cells % cellBytes != 0 => $"its cells are not aligned to {cellBytes} bytes",
            _ when span > LongestSpan => "its shape and strides reach beyond any memory",
            _ => null,
        };
        return fault is null
            ? new(in Unsafe.AsRef<byte>(m.Cells), m.Type == 1, (int)m.Rows, (int)m.Columns, (down, across))
            : throw new InputException($"{name} is not a matrix: {fault}.");
    }
}
