using System.CommandLine;

namespace VarSel.Cli;

/// <summary>The files that can be made from any subset, whether a method picked it or the user named it.</summary>
internal sealed class SubsetFiles
{
    private static readonly Option<string> ModelFlag =
        Flag.Value("--model", "FILE", "Save the model that estimates every variable from the picks, as JSON.");

    private static readonly Option<string> OutputFlag =
        Flag.Value("--output", "FILE", "Save the picked columns, as .csv or .npy.");

    private static readonly Option<string> ComponentsFlag =
        Flag.Value("--components", "FILE", "Save FSCA's orthogonal components, one column for each pick.");

    private static readonly Option<string> LoadingsFlag =
        Flag.Value("--loadings", "FILE", "Save the components' loadings, one row for each pick.");

    private static readonly Option<string> PlotFlag =
        Flag.Value("--plot", "FILE", "Draw the variance explained, the picks and the residuals, as .png or .svg.");

    private readonly Invocation call;
    private readonly string? modelPath;
    private readonly string? columnsPath;
    private readonly string? componentsPath;
    private readonly string? loadingsPath;
    private readonly string? plotPath;

    /// <summary>Checks every path.</summary>
    public SubsetFiles(Invocation call, InputFiles inputs)
    {
        this.call = call;
        foreach (Option option in (Option[])[OutputFlag, ComponentsFlag, LoadingsFlag])
        {
            if (call.Has(option))
            {
                inputs.RequireRows(call, option.Name);
            }
        }

        var paths = new OutputPaths(call, inputs.All);
        modelPath = paths.Claim(ModelFlag);
        columnsPath = paths.ClaimRows(OutputFlag);
        componentsPath = paths.ClaimRows(ComponentsFlag);
        loadingsPath = paths.ClaimTable(LoadingsFlag);
        plotPath = paths.ClaimPlot(PlotFlag);
    }

    public static Option[] Flags { get; } = [ModelFlag, OutputFlag, PlotFlag, ComponentsFlag, LoadingsFlag];

    /// <summary>What these files need of the input.</summary>
    public DataNeeds Needs => new()
    {
        SecondPass = columnsPath is not null,
        AllRows = (componentsPath ?? loadingsPath) is not null,
    };

    /// <summary>Refuses names that a model could not tell apart, before the rows are read.</summary>
    public void RequireNames(IReadOnlyList<string> names)
    {
        HashSet<string> seen = [];
        if (modelPath is not null && names.FirstOrDefault(name => !seen.Add(name)) is { } repeated)
        {
            throw new InputException(
                $"--model: a model finds its variables by name, but several are named {Wording.Quote(repeated)}. "
                + "Rename them in the file.");
        }
    }

    public void Write(InputData data, AnalysisOptions options, Subset subset)
    {
        if ((modelPath ?? plotPath) is not null)
        {
            WriteModelAndPlot(data, options, subset);
        }

        if (columnsPath is not null)
        {
            WriteColumns(data, subset.Indices, columnsPath);
        }

        if (Needs.AllRows)
        {
            WriteDecomposition(data, options, subset.Indices);
        }
    }

    private static string[] NamesOf(InputData data, IReadOnlyList<int> picks) => [.. picks.Select(j => data.Names[j])];

    private void WriteModelAndPlot(InputData data, AnalysisOptions options, Subset subset)
    {
        call.Terminal.Progress.Show("Fitting the model");

        // A plot has no need of the distinct names that a model insists on.
        options = modelPath is null ? options with { VariableNames = null } : options;
        Model model = Model.Fit(data.Dataset, subset.Indices, options, call.Cancellation);
        if (modelPath is not null)
        {
            model.Save(modelPath);
            call.Terminal.Say($"Wrote the model to {modelPath}.");
        }

        if (plotPath is not null)
        {
            call.Terminal.Progress.Show("Plotting");
            IReadOnlyList<double> bound =
                subset.PcaBound ?? Metrics.PcaBound(data.Dataset, subset.Indices.Count, options, call.Cancellation);
            SubsetFigure.Save(subset with { PcaBound = bound }, model, data.Names, plotPath, call.Cancellation);
            call.Terminal.Say($"Wrote the plot to {plotPath}.");
        }
    }

    private void WriteColumns(InputData data, IReadOnlyList<int> picks, string path) =>
        WriteTable("the picked columns", path, NamesOf(data, picks), data.IdNames, writer =>
            data.Loaded.ReadAgain((rows, labels) => WriteRows(writer, rows, picks, labels)));

    private void WriteDecomposition(InputData data, AnalysisOptions options, IReadOnlyList<int> picks)
    {
        call.Terminal.Progress.Show("Decomposing");
        var parts = Decomposition.Compute(data.Loaded.View, picks, options, call.Cancellation);
        WriteTable("the components", componentsPath, NamesOf(data, picks), data.IdNames, writer =>
            WriteRows(writer, new(parts.Components), [.. Enumerable.Range(0, picks.Count)], data.Loaded.Labels));
        WriteTable("the loadings", loadingsPath, data.Names, [], writer =>
        {
            for (int k = 0; k < picks.Count; k++)
            {
                writer.Write([.. Enumerable.Range(0, data.Names.Count).Select(j => parts.Loadings[j, k])]);
            }
        });
    }

    private void WriteTable(
        string what, string? path, IReadOnlyList<string> names, IReadOnlyList<string> ids, Action<TableWriter> fill)
    {
        if (path is not null)
        {
            using var writer = TableWriter.Create(path, names, ids);
            fill(writer);
            writer.Commit();
            call.Terminal.Say($"Wrote {what} to {path}.");
        }
    }

    private void WriteRows(TableWriter writer, MatrixView rows, IReadOnlyList<int> columns, RowLabels labels)
    {
        const int BatchRows = 256;
        double[] batch = new double[BatchRows * columns.Count];
        for (int first = 0; first < rows.Rows; first += BatchRows)
        {
            call.Cancellation.ThrowIfCancellationRequested();
            Span<double> cells = batch.AsSpan(0, Math.Min(BatchRows, rows.Rows - first) * columns.Count);
            for (int cell = 0; cell < cells.Length; cell++)
            {
                cells[cell] = rows[first + (cell / columns.Count), columns[cell % columns.Count]];
            }

            writer.Write(cells, labels, first);
        }
    }
}
