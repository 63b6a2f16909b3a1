using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// Chooses between the CPU and a GPU by the time that each would take over the job's one large product. The rates are
/// calculated from typical hardware, not measured, and lean towards the CPU.
/// </summary>
/// <param name="candidates">The GPU back ends, the preferred one first.</param>
/// <param name="processors">The processors that the CPU would use.</param>
internal sealed class AutoBackend(GpuBackend[] candidates, int processors) : Backend("auto")
{
    /// <summary>Loading ILGPU, creating a context and compiling the kernels.</summary>
    private const double StartSeconds = 3;

    /// <summary>From pageable memory over PCIe 3.</summary>
    private const double BytesPerSecond = 5e9;

    /// <summary>Two 256-bit FMA units at 2.5 GHz, three quarters busy.</summary>
    private const double FlopsPerProcessor = 30e9;

    /// <summary>The share of a GPU's peak that the tiled product is taken to reach.</summary>
    private const double GpuEfficiency = 0.5;

    internal override Backend Fallback => Simd;

    private GpuBackend? Gpu => Array.Find(candidates, candidate => candidate.Discovery.GpuFlops > 0);

    public override BackendStatus Probe() => new(
        true,
        Gpu is { } gpu ? $"{gpu.Name} for large jobs, {Simd.Name} for the rest" : $"{Simd.Name}, as there is no usable GPU");

    internal override Backend Choose(long rows, int variables, out string? note)
    {
        // One triangle of XᵀX, or of XXᵀ when the data is wide.
        double cells = (double)rows * variables, flops = cells * Math.Min(rows, variables);
        double cpuSeconds = flops / (processors * FlopsPerProcessor);
        double overheadSeconds = StartSeconds + (cells * sizeof(double) / BytesPerSecond);
        note = null;
        if (cpuSeconds <= overheadSeconds)
        {
            return Simd;
        }

        if (Gpu is not { } gpu)
        {
            note = "No GPU with double precision was found, so this large job ran on the CPU.";
            return Simd;
        }

        if (cpuSeconds <= overheadSeconds + (flops / (GpuEfficiency * gpu.Discovery.GpuFlops)))
        {
            note = $"The GPU is unlikely to beat the CPU on this job. Choose the {gpu.Name} back end to use it anyway.";
            return Simd;
        }

        return gpu;
    }

    internal override Device Open(Cpu cpu) => Simd.Open(cpu);
}
