using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Exporters.Json;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace VarSel.Bench;

/// <summary>Cases under BenchmarkDotNet, for its statistics and diagnosers.</summary>
[MemoryDiagnoser]
public abstract class Suite
{
    private static Case[] chosen = [];

    /// <summary>The names of the chosen cases.</summary>
    public static IEnumerable<string> Names => chosen.Select(each => each.Name);

    /// <summary>The case to run.</summary>
    [ParamsSource(nameof(Names))]
    public string Case { get; set; } = "";

    private protected Workload? Work { get; private set; }

    /// <summary>Makes the case's data.</summary>
    [GlobalSetup]
    public void Prepare() => Work = chosen.Single(each => each.Name == Case).Prepare()
        ?? throw new InvalidOperationException($"The data for {Case} is not on this machine.");

    /// <summary>The case itself.</summary>
    [Benchmark]
    public void VarSel() => Work!.Subject();

    /// <summary>Frees the case's data.</summary>
    [GlobalCleanup]
    public void Free() => Work?.Dispose();

    /// <summary>Runs the cases, and gives the start of the paths of BenchmarkDotNet's reports.</summary>
    internal static string Run<TSuite>(IEnumerable<Case> cases, int iterations)
        where TSuite : Suite
    {
        chosen = [.. cases];
        Job job = (Trial.IsOn ? Job.Dry : Job.Default.WithWarmupCount(1).WithIterationCount(iterations))
            .WithIterationTime(TimeInterval.FromMilliseconds(150))
            .WithMinInvokeCount(1)
            .WithUnrollFactor(1)
            .WithEvaluateOverhead(false)
            .WithToolchain(InProcessEmitToolchain.Instance);
        IConfig config = DefaultConfig.Instance
            .AddJob(job)
            .AddExporter(JsonExporter.Brief)
            .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(70))
            .WithArtifactsPath(Checkout.PathOf("artifacts", "benchmarks"));
        var summary = BenchmarkRunner.Run<TSuite>(config);
        return summary.Reports.Length > 0 && summary.Reports.All(report => report.Success)
            ? Path.Combine(summary.ResultsDirectoryPath, typeof(TSuite).FullName!)
            : throw new InvalidOperationException($"A benchmark failed; see {summary.LogFilePath}.");
    }
}

/// <summary>Any cases, each against its own reference.</summary>
public class AgainstReference : Suite
{
    /// <summary>The case's reference.</summary>
    [Benchmark(Baseline = true)]
    public void Reference() => Work!.Reference();
}

/// <summary>Cases whose reference is OpenBLAS's Gram product.</summary>
public class AgainstSyrk : Suite
{
    /// <summary>XᵀX, or XXᵀ for wide data.</summary>
    [Benchmark(Baseline = true, Description = Targets.Syrk)]
    public void Syrk() => Work!.Reference();
}
