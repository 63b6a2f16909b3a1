namespace VarSel.Kernels;

/// <summary>
/// X itself. A Gram matrix knows a column with the share s of its squares left only to about ε/s, and the rows know it
/// to ε/√s, so they can settle what the Gram matrix cannot.
/// </summary>
internal interface IRows
{
    /// <summary>m, the length of a variable.</summary>
    int Observations { get; }

    /// <summary>Writes columns of X to the rows of the target.</summary>
    void ReadVariables(ReadOnlySpan<int> columns, Matrix target);

    /// <summary>target = directions·X.</summary>
    void Project(Matrix directions, Matrix target);
}
