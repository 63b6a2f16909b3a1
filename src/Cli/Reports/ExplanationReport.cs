namespace VarSel.Cli;

/// <summary>What <c>--explain</c> prints: for each pick, what else would do and what it stands for.</summary>
internal static class ExplanationReport
{
    /// <summary>The runs of adjacent variables that are named for each pick. The JSON has every variable.</summary>
    private const int MostRuns = 6;

    public static void Print(
        Terminal terminal, IReadOnlyList<PickExplanation> picks, IReadOnlyList<string> names, int decimals)
    {
        foreach ((int k, PickExplanation pick) in picks.Index())
        {
            string[] swaps =
                [.. pick.Alternatives.Select(swap => $"{names[swap.Index]} ({Percent(swap.VarianceExplained)})")];
            terminal.Print($"{k + 1}. {names[pick.Index]}: without it, {Percent(pick.VarianceExplainedWithout)}");
            terminal.Print($"   In its place: {(swaps.Length > 0 ? string.Join(", ", swaps) : "nothing is eligible")}");
            terminal.Print($"   Represents {Describe(pick.Represents, names)}");
        }

        terminal.Print();

        string Percent(double percent) => $"{Display.Fixed(percent, decimals)}%";
    }

    public static void Write(JsonReport json, PickExplanation pick, IReadOnlyList<string> names)
    {
        json.Number("varianceExplainedWithout", pick.VarianceExplainedWithout);
        json.Variables(
            "alternatives",
            [.. pick.Alternatives.Select(swap => swap.Index)],
            names,
            i => json.Number("varianceExplained", pick.Alternatives[i].VarianceExplained));
        json.Indices("represents", pick.Represents);
    }

    /// <summary>The number of some variables, and their longest runs as a list of columns would spell them.</summary>
    private static string Describe(IReadOnlyList<int> variables, IReadOnlyList<string> names)
    {
        int[][] runs =
        [
            .. variables.Index()
                .GroupBy(entry => entry.Item - entry.Index, entry => entry.Item, (_, run) => run.ToArray())
                .OrderByDescending(run => run.Length)
                .Take(MostRuns)
                .OrderBy(run => run[0]),
        ];
        int rest = variables.Count - runs.Sum(run => run.Length);
        IEnumerable<string> spelled =
            runs.Select(run => run.Length > 2 ? $"{names[run[0]]}..{names[run[^1]]}" : Display.Names(run, names));
        return variables.Count == 0
            ? "no other variable"
            : $"{Wording.Count(variables.Count, "variable")}: {string.Join(", ", spelled)}"
                + (rest > 0 ? $" and {rest} more" : "");
    }
}
