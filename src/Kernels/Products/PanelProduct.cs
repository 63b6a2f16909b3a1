namespace VarSel.Kernels;

/// <summary>Structure that lets a product C = AᵀB skip half its work.</summary>
internal enum ProductShape
{
    General,

    /// <summary>B is A. Only the upper triangle of C is computed, and its lower triangle is left undefined.</summary>
    Symmetric,

    /// <summary>B is zero below its diagonal.</summary>
    UpperTriangularB,
}

/// <summary>
/// One slab of a product: C += factor·AᵀB over the rows of A and B from <paramref name="FirstDepth"/>.
/// </summary>
internal readonly record struct PanelProduct(
    Panels A, Panels B, Matrix C, ProductShape Shape, int FirstDepth, double Factor, bool Overwrites)
{
    /// <summary>How many rows of C are wanted in the columns before this one.</summary>
    public int RowsBefore(int column) => Shape == ProductShape.Symmetric ? column : int.MaxValue;

    /// <summary>The first column of C that is wanted in a row.</summary>
    public int FirstColumnOf(int row) => Shape == ProductShape.Symmetric ? row : 0;

    /// <summary>How many rows of the slab are not zero in the columns of B before this one.</summary>
    public int DepthBefore(int column) =>
        Shape == ProductShape.UpperTriangularB ? Math.Clamp(column - FirstDepth, 0, B.Depth) : B.Depth;
}
