namespace VarSel.Bench;

/// <summary>Every speed target, marked met or missed.</summary>
internal static class TargetsReport
{
    private const int Pairs = 9;

    public static void WriteLibrary(Backend backend)
    {
        double onePeak = Peak(1), allPeak = Peak(Environment.ProcessorCount);
        var targets = new Section(
            "Targets",
            $"Warm, in one process, on the {backend} back end ({backend.Probe().Description}); k = 20 and all cores " +
            $"unless the name says otherwise. A figure is the median of {Pairs} ratios, each of a sample to the " +
            "reference sample that follows it. GFLOP/s divides the operations of one Gram product by the whole " +
            $"time. The FMA peak, measured on registers, is {onePeak:F1} GFLOP/s on one thread and {allPeak:F1} on " +
            "all. Allocations are managed bytes in one call.",
            "Case", "Figure", "Unit", "Target", "Verdict", "Quartiles", "ms", "Reference ms", "GFLOP/s", "% of peak",
            "Bytes");
        foreach (Result result in Targets.On(backend).Select(measured => Result.Measure(measured, Pairs)))
        {
            double? share = 100 * result.Gflops / (result.Threads == 1 ? onePeak : allPeak);
            targets.Add([.. Cells(result), result.Gflops, share, result.AllocatedBytes]);
        }

        Report.Write(
            backend == Backend.Simd ? "library" : $"library-{backend}",
            "The library against its targets",
            "",
            targets,
            Latency());
    }

    public static void WriteProcess()
    {
        var targets = new Section(
            "Targets",
            "The whole `varsel` process, installed from its ReadyToRun package, with k = 20 and its input in the " +
            $"page cache. A time is the median of {Pairs} ratios of neighbouring runs; of 3 for the largest files " +
            "and 5 for MPI. Python is `numpy.loadtxt` and XᵀX. The dsyrk reference leaves out reading and centring. " +
            "Memory is the peak resident set of one run.",
            "Case", "Figure", "Unit", "Target", "Verdict", "Quartiles", "ms", "Reference ms");
        using var processes = new ProcessTargets();
        foreach (Result result in processes.Measure(Pairs))
        {
            targets.Add(Cells(result));
        }

        Report.Write("command", "The command against its targets", "", targets);
    }

    private static object?[] Cells(Result result) =>
    [
        result.Name, result.Figure, result.Unit, result.Target, result.Verdict,
        result is { LowerQuartile: { } low, UpperQuartile: { } high }
            ? $"{Section.Format(low)} to {Section.Format(high)}"
            : null,
        1e3 * result.Seconds, 1e3 * result.ReferenceSeconds,
    ];

    /// <summary>The best of many short runs, since noise can only lower a peak.</summary>
    private static double Peak(int threads) =>
        Enumerable.Range(0, 100).Max(_ => threads * FmaLoop.Operations / Timing.Seconds(() => FmaLoop.Run(threads)))
        / 1e9;

    private static Section Latency()
    {
        const int Calls = 100_000;
        var section = new Section(
            "Latency of one row", $"2046 channels from 20 picks; {Calls} calls timed one by one.", "Call", "Median µs",
            "99th percentile µs");
        using Workload work = Workloads.Reconstruct(Sample.Spectra().Load()!);
        foreach ((string name, Action call) in new[] { ("Model.Reconstruct", work.Subject), ("dgemv", work.Reference) })
        {
            double[] times = [.. Enumerable.Range(0, Calls).Select(_ => 1e6 * Timing.Seconds(call))];
            section.Add(name, Timing.Quantile(times, 0.5), Timing.Quantile(times, 0.99));
        }

        return section;
    }
}
