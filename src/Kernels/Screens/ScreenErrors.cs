namespace VarSel.Kernels;

/// <summary>
/// What a screen lost. It splits G = BᵀB + HᵀH, with H = X − QB small and flat, and multiplies only a rounded Ĥ = H +
/// D.
/// </summary>
internal sealed class ScreenErrors
{
    /// <summary>At least |ĥ_j|, for each column.</summary>
    public Workspace<double> Norms { get; } = new();

    /// <summary>At least |d_j|, for each column.</summary>
    public Workspace<double> Roundings { get; } = new();

    /// <summary>The most that a computed cell of ĤᵀĤ is off, relative to its columns' norms.</summary>
    public double ProductError { get; set; }

    /// <summary>At least Σ weight_i·weight_j·(ĤᵀĤ)²_ij, for the cells as computed; it may be infinite.</summary>
    public double SquaredFrobenius { get; set; }
}
