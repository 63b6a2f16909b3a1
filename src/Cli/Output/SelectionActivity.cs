namespace VarSel.Cli;

/// <summary>Words a selection's progress for the progress line.</summary>
internal static class SelectionActivity
{
    public static IProgress<SelectionProgress>? Watch(Terminal terminal, SelectionOptions options) =>
        terminal.Progress.Of<SelectionProgress>(now => Describe(now, options), now => Share(now, options));

    private static string Describe(SelectionProgress now, SelectionOptions options) =>
        now.RefinementPass > 0
            ? $"Refining {now.Refined}/{now.Picks}, pass {now.RefinementPass}: {now.VarianceExplained:F4}%"
            : options.Method == SelectionMethod.Optimal && now.Picks == options.Count
                ? $"Improving on {now.VarianceExplained:F2}%"
                : $"{now.Picks} picked, {now.VarianceExplained:F2}% explained";

    private static double? Share(SelectionProgress now, SelectionOptions options) =>
        now.RefinementPass > 0 ? (double)now.Refined / now.Picks
        : now.Picks < options.Count ? (double)now.Picks / options.Count
        : null;
}
