using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// Chooses between the CPU and a GPU by the time that each would take over the job's one large product. The rates are
/// calculated from typical hardware, not measured, and lean towards the CPU.
/// </summary>
/// <param name="candidates">The GPU back ends, the preferred one first.</param>
/// <param name="cpuFlops">The speed of the CPU's product.</param>
internal sealed class AutoBackend(GpuBackend[] candidates, double cpuFlops) : Backend("auto")
{
    /// <summary>Two 256-bit FMA units at 2.5 GHz, three quarters busy.</summary>
    public const double FlopsPerProcessor = 30e9;

    /// <summary>Loading ILGPU, creating a context and compiling the kernels.</summary>
    private const double StartSeconds = 3;

    /// <summary>One pass through host memory and one over PCIe 3: together, about 4 GB/s.</summary>
    private const double SecondsPerCell = 2e-9;

    /// <summary>The share of a GPU's peak that the tiled product is taken to reach.</summary>
    private const double GpuEfficiency = 0.5;

    internal override Backend Fallback => Simd;

    private GpuBackend? Gpu => Array.Find(candidates, candidate => candidate.Discovery.GpuFlops > 0);

    public override BackendStatus Probe() =>
        new(true, Gpu is { } gpu ? $"{gpu} for large jobs, {Simd} for the rest" : $"{Simd}, as there is no usable GPU");

    // One triangle of XᵀX, or of XXᵀ when the data is wide.
    internal override Backend Choose(long rows, int variables, out string? note)
    {
        double cells = (double)rows * variables;
        return Faster(cells * Math.Min(rows, variables), cells, out note);
    }

    // The length of a stream is unknown, so it moves to the GPU once its rows so far would have repaid the move.
    internal override Backend ChooseForBlock(long rows, int blockRows, int variables, out string? note)
    {
        double cells = (double)rows * variables, gramCells = (double)variables * variables;
        return Faster(rows * gramCells, cells + (gramCells * rows / blockRows), out note);
    }

    internal override Device Open(Cpu cpu) => Simd.Open(cpu);

    private Backend Faster(double flops, double movedCells, out string? note)
    {
        double cpuSeconds = flops / cpuFlops, overheadSeconds = StartSeconds + (movedCells * SecondsPerCell);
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
            note = $"The GPU is unlikely to beat the CPU on this job. Choose the {gpu} back end to use it anyway.";
            return Simd;
        }

        return gpu;
    }
}
