namespace VarSel.Bench;

/// <summary>The paper's comparison of the methods on its two simulated sets, beside ours over many draws.</summary>
internal static class MethodsReport
{
    private const int Seeds = 100;

    public static void Print()
    {
        Comparison[] first = Compare(seed => Simulation.Sim1(seed: seed), 6);
        Comparison[] second = Compare(seed => Simulation.Sim2(independent: 25, seed: seed), 10);
        Figure k95 = new("k95", "F0", report => Metrics.PicksToReach(report.Curve, 95)!.Value);
        Figure k99 = new("k99", "F0", report => Metrics.PicksToReach(report.Curve, 99)!.Value);
        Figure area = new("AUC", "F3", report => report.AreaUnderCurve!.Value);
        Figure variance = new("VE at 10", "F1", report => report.Metrics.VarianceExplained[^1]);
        Figure potential = new("FP at 10", "F1", report => report.Metrics.FramePotential);
        Figure information = new("MI at 10", "F1", report => report.Metrics.MutualInformation);

        IEnumerable<string> names = first[0].Methods.Select(report => report.Selection.Method.ToName());
        Console.WriteLine($"| Set | Figure | {string.Join(" | ", names)} |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|");
        PrintRow(1, first, k95, [5, 5, 4, 5, 4, 4, 15]);
        PrintRow(1, first, k99, [6, 6, 6, 6, 6, 7, 21]);
        PrintRow(1, first, area, [0.935, 0.935, 0.937, 0.935, 0.934, 0.935, 0.779]);
        PrintRow(2, second, k95, [18, 18, 19, 19, 23, 24, 25]);
        PrintRow(2, second, k99, [22, 22, 23, 22, 25, 25, 25]);
        PrintRow(2, second, area, [0.863, 0.863, 0.852, 0.855, 0.812, 0.770, 0.750]);
        PrintRow(2, second, variance, [71.08, 71.08, 68.45, 68.58, 56.88, 42.22, 37.56]);
        PrintRow(2, second, potential, [12.64, 12.64, 14.19, 12.94, 10.96, 10.22, 10.07]);
        PrintRow(2, second, information, [90.62, 90.62, 88.59, 90.04, 91.57, 89.05, 54.55]);
    }

    private static Comparison[] Compare(Func<int, Simulation> simulate, int count) =>
        [.. Enumerable.Range(1, Seeds).Select(
            seed => Comparison.Run(simulate(seed).ToTable().View, new() { Count = count }))];

    /// <summary>Each cell is our median, with the paper's figure in brackets.</summary>
    private static void PrintRow(int set, Comparison[] draws, Figure figure, double[] published)
    {
        IEnumerable<string> cells = published.Select((paper, method) =>
            $"{figure.Show(Timing.Quantile(draws.Select(draw => figure.Read(draw.Methods[method])), 0.5))} " +
            $"({figure.Show(paper)})");
        Console.WriteLine($"| {set} | {figure.Name} | {string.Join(" | ", cells)} |");
    }

    private sealed record Figure(string Name, string Format, Func<MethodReport, double> Read)
    {
        public string Show(double value) => value.ToString(Format, System.Globalization.CultureInfo.InvariantCulture);
    }
}
