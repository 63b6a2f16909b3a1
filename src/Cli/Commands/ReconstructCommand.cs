using System.CommandLine;

namespace VarSel.Cli;

/// <summary><c>varsel reconstruct</c>: a model applied to new rows, a block at a time.</summary>
internal sealed class ReconstructCommand() : Verb(
    "reconstruct",
    "Estimate every variable from the picked ones. Given all the variables, report how well the model does.",
    [ModelPath, ReadingFlags.Files],
    [Output, Flag.Json, ComputeFlags.Threads, .. ReadingFlags.All])
{
    private static readonly Argument<string> ModelPath = new("MODEL")
    {
        Description = "The JSON file that select or evaluate saved with --model.",
    };

    private static readonly Option<string> Output = Flag.Value(
        "--output",
        "FILE",
        "Save the estimates, as .csv or .npy. - is standard output, the default if the input has only the picks.");

    public override string[] Examples =>
    [
        "varsel reconstruct model.json picked.csv --output full.csv",
        "varsel reconstruct model.json next-week.csv",
    ];

    public override void Run(Invocation call)
    {
        Model model = Model.Load(call.Get(ModelPath));
        var files = InputFiles.Of(call);
        files.RequireRows(call, Name);
        bool asksForStream = call.Text(Output) == OutputPaths.StandardOutput;
        if (asksForStream)
        {
            call.Refuse("and --output - would both go to standard output. Name a file for the estimates.", Flag.Json);
        }

        var paths = new OutputPaths(call, [call.Get(ModelPath), .. files.All]);
        string? path = asksForStream ? null : paths.ClaimTable(Output);
        using var input = new RowStream(call, files.Tables, ReadingFor(call, model));
        bool hasAll = input.Reader.Names.SequenceEqual(model.Names);
        bool streams = asksForStream || (path is null && !hasAll && !call.Has(Flag.Json));
        var report = new ReconstructionReport(model, isChecked: hasAll);
        using (TableWriter? writer = path is not null ? TableWriter.Create(path, model.Names)
            : streams ? TableWriter.CreateCsv(call.Terminal.OutputBytes, model.Names)
            : null)
        {
            Apply(call, model, input, report, writer);
            input.Warn();
            writer?.Commit();
        }

        input.Describe(call.Terminal);
        call.Terminal.Note(hasAll ? null : "Without all the model's variables, the estimates cannot be checked.");
        if (path is not null)
        {
            call.Terminal.Say($"Wrote {Display.Shape(report.Rows, model.Names.Count)} to {path}.");
        }

        if (!streams)
        {
            report.Print(call);
        }
    }

    private static ReadOptions ReadingFor(Invocation call, Model model)
    {
        ReadOptions options = ReadingFlags.Read(call);
        return options.Missing == MissingPolicy.DropColumns
            ? throw new InputException("A model needs its columns, so --missing must be error, drop-rows or mean.")
            : options with { Columns = [.. model.Indices.Select(j => model.Names[j])], PreferredColumns = model.Names };
    }

    private static void Apply(
        Invocation call, Model model, RowStream input, ReconstructionReport report, TableWriter? writer)
    {
        int picks = model.Indices.Count, variables = model.Names.Count, blockRows = RowBlock.UsualRows(variables);
        double[] picked = RowBlock.Allocate(blockRows, picks), estimates = RowBlock.Allocate(blockRows, variables);
        foreach (RowBlock block in input.Blocks(blockRows))
        {
            call.Cancellation.ThrowIfCancellationRequested();
            report.Add(block);
            if (writer is null)
            {
                continue;
            }

            ReadOnlySpan<double> measured = block.Span;
            if (report.IsChecked)
            {
                model.Transform(block.Span, picked.AsSpan(0, block.Rows * picks));
                measured = picked.AsSpan(0, block.Rows * picks);
            }

            model.Reconstruct(measured, estimates.AsSpan(0, block.Rows * variables));
            writer.Write(estimates.AsSpan(0, block.Rows * variables));
        }
    }
}
