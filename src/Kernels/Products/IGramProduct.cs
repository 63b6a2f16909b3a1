namespace VarSel.Kernels;

/// <summary>The one operation in which the CPU back ends differ.</summary>
internal interface IGramProduct : IDisposable
{
    /// <summary>
    /// Adds XᵀX to the upper triangle of <paramref name="gram"/>, or overwrites it, where X is the centred
    /// <paramref name="rows"/>. The lower triangle is left undefined.
    /// </summary>
    void AddGram(MatrixView rows, Centring centring, Matrix gram, bool overwrite);
}
