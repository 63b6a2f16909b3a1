namespace VarSel;

/// <summary>How the cells of a matrix lie in memory.</summary>
public enum MatrixLayout
{
    /// <summary>Each observation is contiguous, as in C, C# and NumPy.</summary>
    RowMajor,

    /// <summary>Each variable is contiguous, as in Fortran, MATLAB and Math.NET.</summary>
    ColumnMajor,
}
