using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace VarSel.Bench;

/// <summary>The target cases under BenchmarkDotNet, for its statistics and diagnosers.</summary>
[MemoryDiagnoser]
public class Suite
{
    private static Case[] chosen = [];
    private Workload? work;

    /// <summary>The names of the chosen cases.</summary>
    public static IEnumerable<string> Names => chosen.Select(each => each.Name);

    /// <summary>The case to run.</summary>
    [ParamsSource(nameof(Names))]
    public string Case { get; set; } = "";

    /// <summary>Makes the case's data.</summary>
    [GlobalSetup]
    public void Prepare() => work = chosen.Single(each => each.Name == Case).Prepare()
        ?? throw new InvalidOperationException($"The data for {Case} is not on this machine.");

    /// <summary>The case's reference, usually OpenBLAS.</summary>
    [Benchmark(Baseline = true)]
    public void Reference() => work!.Reference();

    /// <summary>The case itself.</summary>
    [Benchmark]
    public void VarSel() => work!.Subject();

    /// <summary>Frees the case's data.</summary>
    [GlobalCleanup]
    public void Free() => work?.Dispose();

    internal static bool Run(IEnumerable<Case> cases)
    {
        chosen = [.. cases];
        IConfig config = DefaultConfig.Instance
            .AddJob(Job.ShortRun.WithIterationCount(10).WithToolchain(InProcessEmitToolchain.Instance))
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(70))
            .WithArtifactsPath(Checkout.PathOf("artifacts", "benchmarks"));
        return BenchmarkRunner.Run<Suite>(config).Reports.All(report => report.Success);
    }
}
