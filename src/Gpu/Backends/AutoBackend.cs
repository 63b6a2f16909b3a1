using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// Chooses between the CPU and a GPU by the time that each would take over the job's large product. Assumed rates say
/// whether the job is long enough to look into. If it is, timed ones decide.
/// </summary>
/// <param name="candidates">The GPU back ends, the preferred one first.</param>
/// <param name="trials">Times the CPU and the GPU.</param>
/// <param name="threadFlops">The assumed speed of one thread's product.</param>
/// <param name="device">The number of the only GPU to consider; null for this process's own.</param>
internal sealed class AutoBackend(
    GpuBackend[] candidates, ITrials trials, double threadFlops = AutoBackend.FlopsPerProcessor, int? device = null)
    : Backend("auto")
{
    /// <summary>Two 256-bit FMA units at 2.5 GHz, three quarters busy.</summary>
    public const double FlopsPerProcessor = 30e9;

    /// <summary>Loading ILGPU, creating a context and compiling the kernels.</summary>
    private const double StartSeconds = 3;

    /// <summary>A job this long on the CPU can afford to start a GPU just to time it.</summary>
    private const double LongSeconds = 10 * StartSeconds;

    /// <summary>The bytes a second that pinned memory sends over PCIe 3.</summary>
    private const double AssumedBandwidth = 12e9;

    /// <summary>The share of a GPU's peak that the tiled product is taken to reach.</summary>
    private const double AssumedEfficiency = 0.5;

    /// <summary>The host also keeps a copy of what a stream sends, and a little of the sum returns.</summary>
    private const double StreamTraffic = 1.5;

    private readonly Lazy<GpuBackend?> gpu = new(() =>
        Array.Find(candidates, candidate => candidate.Card.IsGpu) is not { } found ? null
        : device is { } number ? found.WithDevice(number)
        : found);

    internal override Backend Fallback => Simd;

    public override BackendStatus Probe() => gpu.Value switch
    {
        null when device is null => new(true, $"{Simd}, as there is no usable GPU"),
        null => new(false, $"There is no usable GPU, so there is no device {device}."),
        { Card.IsUsable: false } absent => absent.Probe(),
        { } found => new(true, $"{found} for large jobs, {Simd} for the rest"),
    };

    internal override Backend Choose(Workload job, out string? note)
    {
        note = null;
        double quickest = GpuSeconds(job, new(double.PositiveInfinity, AssumedBandwidth));
        if (job.CpuFlops / (threadFlops * job.Processors) <= quickest)
        {
            return Simd;
        }

        if (gpu.Value is not { Card.IsGpu: true } found)
        {
            string missing = device is null ? "No GPU with double precision" : $"No GPU with the number {device}";
            note = $"{missing} was found, so this large job ran on the CPU.";
            return Simd;
        }

        double cpuSeconds = job.CpuFlops / trials.CpuFlops(job.Processors);
        bool deservesTrial = cpuSeconds > Math.Min(LongSeconds, GpuSeconds(job, Assumed(found.Card.Peak)));
        if (deservesTrial && GpuSeconds(job, trials.Speed(found.Card, job.Processors)) < cpuSeconds)
        {
            return found;
        }

        note = cpuSeconds <= quickest ? null
            : $"The GPU is unlikely to beat the CPU on this job. Choose the {found} back end to use it anyway.";
        return Simd;
    }

    internal override Backend WithDevice(int number) => new AutoBackend(candidates, trials, threadFlops, number);

    internal override Device Open(Cpu cpu) => Simd.Open(cpu);

    private static GpuSpeed Assumed(PeakRates peak) => new(AssumedEfficiency * peak.Doubles, AssumedBandwidth)
    {
        ScreenFlops = AssumedEfficiency * (peak.HasSlowDoubles ? peak.Floats : peak.Doubles),
    };

    /// <summary>Blocks of tall rows go up during the product. Wide rows must all be there first.</summary>
    private static double GpuSeconds(Workload job, GpuSpeed speed)
    {
        double product = job.Flops / (job.CanScreen ? speed.ScreenFlops : speed.Flops);
        double transfer = job.Bytes * (job.IsStream ? StreamTraffic : 1) / speed.Bandwidth;
        return StartSeconds + (job.IsTall ? Math.Max(product, transfer) : product + transfer);
    }
}
