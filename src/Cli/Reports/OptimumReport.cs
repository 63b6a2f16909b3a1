namespace VarSel.Cli;

/// <summary>The best subset of a size, as the yardstick of other subsets.</summary>
internal static class OptimumReport
{
    public static string Proof(Selection optimum) => optimum.IsProvenOptimal ? "proven" : "not proven";

    public static void Print(Terminal terminal, Selection optimum, IReadOnlyList<string> names) => terminal.Print(
        $"Optimum ({Proof(optimum)}): {Display.Percent(optimum.VarianceExplained[^1])} "
        + $"by {Display.Names(optimum.Indices, names)}.");

    public static void Write(JsonReport json, Selection? optimum, IReadOnlyList<string> names)
    {
        if (optimum is not null)
        {
            json.Object("optimum", () =>
            {
                Subset.Of(optimum).Write(json, names);
                json.Boolean("provenOptimal", optimum.IsProvenOptimal);
            });
        }
    }

    /// <summary>n_b, which is null without an optimum.</summary>
    public static void WriteInCommon(JsonReport json, IReadOnlyList<int> subset, Selection? optimum) =>
        json.Number("picksInCommon", optimum is null ? null : Metrics.PicksInCommon(subset, optimum.Indices));
}
