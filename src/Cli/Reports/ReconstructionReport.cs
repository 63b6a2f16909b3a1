namespace VarSel.Cli;

/// <summary>What <c>reconstruct</c> prints: given every variable, how far the model was from them.</summary>
internal sealed class ReconstructionReport(Model model, bool isChecked)
{
    private const int Listed = 10;

    private readonly ModelCheck check = new(model);
    private readonly List<(long Row, double Error)> worstRows = [];
    private double[] errors = [];

    /// <summary>Whether the blocks hold all the variables, and not only the picks.</summary>
    public bool IsChecked => isChecked;

    public long Rows { get; private set; }

    public void Add(RowBlock block)
    {
        if (isChecked)
        {
            errors = errors.Length == block.Rows ? errors : new double[block.Rows];
            check.Add(block.View, errors);
            for (int i = 0; i < block.Rows; i++)
            {
                Rank(Rows + i, errors[i]);
            }
        }

        Rows += block.Rows;
    }

    public void Print(Invocation call)
    {
        if (call.Has(Flag.Json))
        {
            JsonReport.Print(call.Terminal, Write);
        }
        else if (isChecked)
        {
            PrintCheck(call.Terminal);
        }
    }

    private void Rank(long row, double error)
    {
        int place = worstRows.Count;
        while (place > 0 && worstRows[place - 1].Error < error)
        {
            place--;
        }

        if (place < Listed)
        {
            worstRows.Insert(place, (row, error));
            worstRows.RemoveRange(Math.Min(Listed, worstRows.Count), Math.Max(0, worstRows.Count - Listed));
        }
    }

    /// <summary>The variables that lose the most variance, weighted as the model weighs them.</summary>
    private int[] WorstVariables()
    {
        IReadOnlyList<double> spreads = model.StandardDeviations;
        return
        [
            .. Enumerable.Range(0, model.Names.Count).Except(model.Indices)
                .OrderByDescending(j => check.RootMeanSquareError(j) / (model.IsStandardized ? spreads[j] : 1))
                .Take(Listed),
        ];
    }

    private void PrintCheck(Terminal terminal)
    {
        terminal.Print(
            $"From {Wording.Count(model.Indices.Count, "pick")}, "
            + $"the model explains {Display.Percent(check.VarianceExplained)} "
            + $"of the variance of these rows, against {Display.Percent(model.VarianceExplained)} in training.");

        int[] worst = WorstVariables();
        if (worst.Length > 0)
        {
            terminal.Print();
            new TextTable(worst.Length)
                .Words("Worst variables", i => model.Names[worst[i]])
                .Numbers("RMS error", i => $"{check.RootMeanSquareError(worst[i]):G4}")
                .Numbers("In training", i => $"{model.ResidualStandardDeviations[worst[i]]:G4}")
                .Print(terminal);
        }

        terminal.Print();
        new TextTable(worstRows.Count)
            .Numbers("Worst rows", i => $"{worstRows[i].Row + 1}")
            .Numbers("Error %", i => $"{worstRows[i].Error:G4}")
            .Print(terminal);
        terminal.Print();
        terminal.Print(
            "Rows count from 1. A row's error is a percentage of the training variance; "
            + $"in training it averaged {100 - model.VarianceExplained:G4}.");
    }

    private void Write(JsonReport json)
    {
        json.Number("rows", Rows);
        json.Number("variables", model.Names.Count);
        json.Variables("selected", model.Indices, model.Names);
        json.Number("trainingVarianceExplained", model.VarianceExplained);
        json.Number("varianceExplained", isChecked ? check.VarianceExplained : null);
        int[] worst = isChecked ? WorstVariables() : [];
        json.Variables("worstVariables", worst, model.Names, i =>
        {
            json.Number("rootMeanSquareError", check.RootMeanSquareError(worst[i]));
            json.Number("residualStandardDeviation", model.ResidualStandardDeviations[worst[i]]);
        });
        json.Objects("worstRows", worstRows.Count, i =>
        {
            json.Number("index", worstRows[i].Row);
            json.Number("error", worstRows[i].Error);
        });
    }
}
