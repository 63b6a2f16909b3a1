namespace VarSel.Data;

/// <summary>The shape and order of a dense matrix in a binary file.</summary>
internal readonly record struct StoredMatrix(CellType Type, long Rows, long Columns, bool IsColumnMajor)
{
    /// <summary>A double, as a damaged header may claim more than a long can count.</summary>
    public double Bytes => (double)Rows * Columns * Type.Size;

    /// <summary>The same bytes with observations in rows, given the options; and refuses what cannot be read.</summary>
    public StoredMatrix Orient(ReadOptions options, Findings findings)
    {
        findings.IsTransposed = options.Transpose == true;
        StoredMatrix matrix = findings.IsTransposed ? new(Type, Columns, Rows, !IsColumnMajor) : this;
        if (Rows == 0 || Columns == 0)
        {
            throw new InputException($"{findings.Origin} holds an empty matrix ({Rows} × {Columns}).");
        }

        Limits.CheckColumns(matrix.Columns, findings.Origin);
        return matrix;
    }
}
