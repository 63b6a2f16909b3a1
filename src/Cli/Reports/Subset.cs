namespace VarSel.Cli;

/// <summary>Some variables, whoever chose them, and what is known of how well they do.</summary>
/// <param name="Label">Who chose them, as a legend would say it.</param>
/// <param name="Indices">The 0-based variables.</param>
/// <param name="Curve">The percentage explained after each.</param>
internal sealed record Subset(string Label, IReadOnlyList<int> Indices, IReadOnlyList<double> Curve)
{
    public Validation? Validation { get; init; }

    public IReadOnlyList<double>? PcaBound { get; init; }

    public static Subset Of(Selection selection) =>
        new(selection.Method.ToName(), selection.Indices, selection.VarianceExplained);

    /// <summary>One line for each variable.</summary>
    public void Print(Terminal terminal, IReadOnlyList<string> names)
    {
        int decimals = Curve.Max(Display.DecimalsFor);
        TextTable table = new TextTable(Indices.Count)
            .Numbers("k", k => $"{k + 1}")
            .Words("Variable", k => names[Indices[k]])
            .Numbers("Index", k => $"{Indices[k]}")
            .Numbers("Gain %", k => Display.Fixed(Curve[k] - (k == 0 ? 0 : Curve[k - 1]), decimals))
            .Numbers("Explained %", k => Display.Fixed(Curve[k], decimals));
        if (PcaBound is { } bound)
        {
            table.Numbers("PCA bound %", k => Display.Fixed(bound[k], decimals));
        }

        if (Validation is { } validation)
        {
            table.Numbers("Held-out %", k => Display.Fixed(validation.VarianceExplained[k], decimals))
                .Numbers("SD", k => Display.Fixed(validation.StandardDeviation[k], decimals))
                .Numbers("Folds", k => $"{validation.Recurrence[k]}/{validation.FoldSelections.Count}");
        }

        table.Print(terminal);
        terminal.Print();
    }

    public string Headline(int variables, AnalysisOptions options) =>
        $"{Indices.Count} of {Wording.Count(variables, "variable")} {(Indices.Count == 1 ? "explains" : "explain")} "
        + $"{Display.Percent(Curve[^1])} of the {(options.Standardize ? "standardized variance" : "variance")}.";

    /// <summary>The fields <c>selected</c> and <c>varianceExplained</c>.</summary>
    public void Write(JsonReport json, IReadOnlyList<string> names)
    {
        json.Variables("selected", Indices, names, k =>
        {
            json.Number("varianceExplained", Curve[k]);
            if (Validation is { } validation)
            {
                json.Number("heldOutVarianceExplained", validation.VarianceExplained[k]);
                json.Number("heldOutStandardDeviation", validation.StandardDeviation[k]);
                json.Number("recurrence", validation.Recurrence[k]);
            }
        });
        json.Number("varianceExplained", Curve[^1]);
    }
}
