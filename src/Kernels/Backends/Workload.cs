namespace VarSel.Kernels;

/// <summary>What an automatic back end knows of a job when it chooses.</summary>
/// <param name="Rows">The rows to be multiplied; 0 when the Gram matrix is already there.</param>
/// <param name="Variables">The columns.</param>
/// <param name="Processors">The processors that the CPU's side may use.</param>
internal readonly record struct Workload(long Rows, int Variables, int Processors)
{
    /// <summary>The time of the CPU's screen, as a share of its Gram product's.</summary>
    private const double ScreenShare = 0.55;

    /// <summary>True if the rows come in blocks, and make a v×v matrix however few they are.</summary>
    public bool IsStream { get; init; }

    /// <summary>True if the rows are floats.</summary>
    public bool IsSingle { get; init; }

    /// <summary>True if a rounded product and a few exact columns will do in the place of G.</summary>
    public bool CanScreen { get; init; }

    public bool IsTall => IsStream || Rows >= Variables;

    /// <summary>The operations in one triangle of XᵀX, or of XXᵀ when the data is wide.</summary>
    public double Flops => (double)Rows * Variables * (IsTall ? Variables : Rows);

    /// <summary>The operations of a Gram product that takes as long as the CPU's route.</summary>
    public double CpuFlops => CanScreen ? ScreenShare * Flops : Flops;

    public double Bytes => (double)Rows * Variables * (IsSingle ? sizeof(float) : sizeof(double));
}
