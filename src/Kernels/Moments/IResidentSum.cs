namespace VarSel.Kernels;

/// <summary>A sum S of Gram products that stays in a device's memory. After a failure, S is undefined.</summary>
internal interface IResidentSum
{
    /// <summary>S = D·S·D + XᵀX, or XᵀX alone. It may return while the device is still at work.</summary>
    /// <param name="rows">X, before its centring.</param>
    /// <param name="centring">Its centring.</param>
    /// <param name="fading">The diagonal of D; empty for the identity.</param>
    /// <param name="overwrite">True to start a new sum.</param>
    void Add(MatrixView rows, Centring centring, ReadOnlySpan<double> fading, bool overwrite);

    /// <summary>Adds S to an upper triangle, or overwrites it. If it throws, the triangle is as it was.</summary>
    void AddTo(Matrix gram, bool overwrite);
}
