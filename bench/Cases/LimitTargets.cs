namespace VarSel.Bench;

/// <summary>What limits, weights, bands and explanations cost, on spectra that are named by wavelength.</summary>
internal static class LimitTargets
{
    public static IEnumerable<Case> On(Sample sample, SelectionOptions plain)
    {
        return
        [
            Limited("a least distance", _ => plain with { MinDistance = 5 }),
            Limited("a quota", v => plain with { Groups = Each(v, j => $"{j / 128}"), MaxPerGroup = 2 }),
            Limited("a budget", v => plain with { Costs = Each(v, j => 1.0 + (j % 4)), Budget = 2 * plain.Count }),
            Limited("weights", v => plain with { Weights = Each(v, j => 1.0 + (j % 4)) }),
            Targets.Make("fsca with bands of 10", sample, "dsyrk", 1.5, plain with { BandWidth = 10 }, Named),
            Targets.Make("explain the picks", sample, "dsyrk", 1.5, plain, Explain),
        ];

        Case Limited(string limit, Func<int, SelectionOptions> options) => Targets.Make(
            $"fsca with {limit}", sample, "fsca without", 1.2, plain, (table, _) =>
            {
                SelectionOptions limited = options(table.Columns) with { VariableNames = table.Names };
                return new(() => Selector.Select(table.View, limited), () => Selector.Select(table.View, plain));
            });
    }

    private static T[] Each<T>(int variables, Func<int, T> value) => [.. Enumerable.Range(0, variables).Select(value)];

    private static Workload Named(Table table, SelectionOptions options) =>
        Workloads.Select(table, options with { VariableNames = table.Names });

    /// <summary>Only the explanation is timed, with the Gram product that it needs and a selection may not.</summary>
    private static Workload Explain(Table table, SelectionOptions options)
    {
        IReadOnlyList<int> picks = Selector.Select(table.View, options).Indices;
        return Workloads.AgainstSyrk(table, options, () =>
        {
            using var analysis = new Analysis(table.View, options);
            analysis.Explain(picks);
        });
    }
}
