namespace VarSel.Kernels;

/// <summary>What an automatic back end knows of a job when it chooses.</summary>
/// <param name="Rows">The rows to be multiplied; 0 when the Gram matrix is already there.</param>
/// <param name="Variables">The columns.</param>
/// <param name="Processors">The processors that the CPU's side may use.</param>
internal readonly record struct Workload(long Rows, int Variables, int Processors)
{
    /// <summary>True if the rows come in blocks, and make a v×v matrix however few they are.</summary>
    public bool IsStream { get; init; }

    /// <summary>True if the rows are floats.</summary>
    public bool IsSingle { get; init; }

    public bool IsTall => IsStream || Rows >= Variables;

    /// <summary>The operations in one triangle of XᵀX, or of XXᵀ when the data is wide.</summary>
    public double Flops => (double)Rows * Variables * (IsTall ? Variables : Rows);

    /// <summary>The operations that the CPU would need.</summary>
    public double CpuFlops => Flops;

    public double Bytes => (double)Rows * Variables * (IsSingle ? sizeof(float) : sizeof(double));
}
