namespace VarSel.Bench;

/// <summary>One measured figure beside its target.</summary>
/// <param name="Name">What was measured.</param>
/// <param name="Unit">What the figure counts in.</param>
/// <param name="Figure">The median; null if this machine could not measure it.</param>
/// <param name="Target">The most that it may be, if anything is asked of it.</param>
internal sealed record Result(string Name, string Unit, double? Figure, double? Target)
{
    public double? LowerQuartile { get; init; }

    public double? UpperQuartile { get; init; }

    public double? Seconds { get; init; }

    public double? ReferenceSeconds { get; init; }

    public int? Threads { get; init; }

    public long? AllocatedBytes { get; init; }

    public bool MustNotAllocate { get; init; }

    /// <summary>The operations of one Gram product, or of the reconstruction, over the whole time.</summary>
    public double? Gflops { get; init; }

    public string Verdict =>
        Figure is null ? "not run"
        : Target is null ? "reported"
        : Figure <= Target && !(MustNotAllocate && AllocatedBytes > 0) ? "met"
        : "missed";

    /// <summary>The median and quartiles of the ratios within pairs of samples.</summary>
    public static Result Of(string name, string against, double? target, (double Subject, double Reference)[] pairs)
    {
        double[] ratios = [.. pairs.Select(pair => pair.Subject / pair.Reference)];
        return new(name, $"× {against}", Timing.Quantile(ratios, 0.5), target)
        {
            LowerQuartile = Timing.Quantile(ratios, 0.25),
            UpperQuartile = Timing.Quantile(ratios, 0.75),
            Seconds = Timing.Quantile(pairs.Select(pair => pair.Subject), 0.5),
            ReferenceSeconds = Timing.Quantile(pairs.Select(pair => pair.Reference), 0.5),
        };
    }

    public static Result Measure(Case measured, int pairs)
    {
        using Workload? work = measured.Prepare();
        if (work is null)
        {
            return new(measured.Name, $"× {measured.Against}", null, measured.Target);
        }

        var samples = Timing.Pairs(work.Subject, work.Reference, pairs, pauses: measured.Threads > 1);
        Result result = Of(measured.Name, measured.Against, measured.Target, samples);
        return result with
        {
            Threads = measured.Threads,
            AllocatedBytes = Timing.AllocatedBytes(work.Subject),
            MustNotAllocate = measured.AllocatesNothing,
            Gflops = work.Operations / result.Seconds / 1e9,
        };
    }

    public override string ToString() =>
        $"{Name,-64} {Figure,7:F2} {Unit}" + (Seconds is null ? "" : $" ({1e3 * Seconds:G4} ms)") + $": {Verdict}";
}
