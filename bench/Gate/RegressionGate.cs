using System.Diagnostics;
using System.Text.Json;

namespace VarSel.Bench;

/// <summary>
/// Compares quick cases with this processor's stored baseline. Each is timed against the FMA loop in the same run,
/// which cancels the clock speed and needs no library.
/// </summary>
/// <param name="judgesTime">False to let only allocations fail, on a machine too noisy to trust.</param>
/// <param name="planted">Part of the name of a case to slow by 30%, to check the gate itself.</param>
internal sealed class RegressionGate(bool judgesTime, string? planted)
{
    private const double TimeMargin = 1.15;
    private const double ManagedMargin = 1.05;

    /// <summary>All processors share the baseline of allocations, and packed panels follow the vector width.</summary>
    private const double NativeMargin = 1.25;

    private const double SecondsPerCase = 0.3;
    private const int BaselineRounds = 4;

    /// <summary>Noise only ever slows a case, so one that fails is tried again for up to this many seconds.</summary>
    private const double Patience = 90;

    private static readonly string TimesPath = Checkout.PathOf("bench", "baselines", $"{Machine.Current.Key}.json");
    private static readonly string AllocationsPath = Checkout.PathOf("bench", "baselines", "allocations.json");

    private readonly Dictionary<string, double> bestSeconds = [];
    private readonly Dictionary<string, Allocation> bytes = [];
    private readonly SortedSet<string> failures = [];
    private double bestReference = double.PositiveInfinity;

    /// <returns>Whether every case passed.</returns>
    public bool Check()
    {
        Dictionary<string, double> times = Read<double>(TimesPath);
        Dictionary<string, Allocation> allocations = Read<Allocation>(AllocationsPath);
        if (times.Count == 0)
        {
            Console.WriteLine(
                $"There is no baseline for {Machine.Current.Key}, so times are not judged. Make one with --update.");
        }

        var clock = Stopwatch.StartNew();
        Case[] suspects = [.. GateCases.All];
        do
        {
            Array.ForEach(suspects, Measure);
            suspects = [.. GateCases.All.Where(each => Change(each.Name) > TimeMargin)];
        }
        while (judgesTime && suspects.Length > 0 && clock.Elapsed.TotalSeconds < Patience);

        foreach (string name in bestSeconds.Keys)
        {
            Console.WriteLine(
                $"{name,-56} {Section.Format(Ratio(name)),8} × FMA loop {Change(name) - 1,6:+0%;-0%;0%} " +
                $"{bytes[name].Managed,8} B managed {bytes[name].Native,9} B native");
            if (judgesTime && Change(name) > TimeMargin)
            {
                failures.Add($"{name} is {Change(name) - 1:P0} slower than its baseline");
            }

            Allocation allowed = allocations.GetValueOrDefault(name);
            Limit(name, "managed", bytes[name].Managed, allowed.Managed, ManagedMargin);
            Limit(name, "native", bytes[name].Native, allowed.Native, NativeMargin);
        }

        foreach (string failure in failures)
        {
            Console.WriteLine($"REGRESSION: {failure}.");
        }

        Console.WriteLine(failures.Count == 0 ? "The gate passed." : "The gate failed.");
        return failures.Count == 0;

        double? Change(string name) => times.TryGetValue(name, out double baseline) ? Ratio(name) / baseline : null;
    }

    /// <summary>Stores the best figures of several rounds as the baseline.</summary>
    public void Update()
    {
        for (int round = 0; round < (judgesTime ? BaselineRounds : 1); round++)
        {
            Array.ForEach([.. GateCases.All], Measure);
        }

        Write(AllocationsPath, bytes);
        if (judgesTime)
        {
            Write(TimesPath, bestSeconds.Keys.ToDictionary(name => name, name => Math.Round(Ratio(name), 7)));
        }
    }

    private static Dictionary<string, T> Read<T>(string path) =>
        File.Exists(path)
            ? JsonSerializer.Deserialize<Dictionary<string, T>>(File.ReadAllText(path), Report.Json)!
            : [];

    private static void Write<T>(string path, Dictionary<string, T> figures)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, JsonSerializer.Serialize(figures, Report.Json) + "\n");
        Console.WriteLine($"Wrote {path}");
    }

    private void Limit(string name, string kind, long allocated, long baseline, double margin)
    {
        if (allocated > margin * baseline)
        {
            failures.Add($"{name} allocates {allocated} B of {kind} memory, and its baseline is {baseline} B");
        }
    }

    private double Ratio(string name) => bestSeconds[name] / bestReference;

    private void Measure(Case measured)
    {
        using Workload work = measured.Prepare()!;
        bytes[measured.Name] = Allocation.Of(work.Subject);
        Action subject = planted is not null && measured.Name.Contains(planted, StringComparison.Ordinal)
            ? Slowed
            : work.Subject;
        (double seconds, double reference) =
            Timing.Best(subject, () => FmaLoop.Run(threads: 1), judgesTime ? SecondsPerCase : SecondsPerCase / 10);
        bestSeconds[measured.Name] = Math.Min(seconds, bestSeconds.GetValueOrDefault(measured.Name, seconds));
        bestReference = Math.Min(bestReference, reference);
        if (measured.Route is { } route && work.Selected!()!.Route != route)
        {
            failures.Add($"{measured.Name} no longer takes the {route} route");
        }

        void Slowed()
        {
            long start = Stopwatch.GetTimestamp();
            work.Subject();
            long end = start + (long)(1.3 * (Stopwatch.GetTimestamp() - start));
            while (Stopwatch.GetTimestamp() < end)
            {
                Thread.SpinWait(1);
            }
        }
    }
}
