namespace VarSel.Cli;

/// <summary><c>varsel inspect</c>: how files are read, without analysing them.</summary>
internal sealed class InspectCommand() : Verb(
    "inspect",
    "Show how files are read: the shape, the names, what is left out, and missing and constant columns.",
    [ReadingFlags.Files],
    [Flag.Json, ComputeFlags.Threads, .. ReadingFlags.All])
{
    public override string[] Examples =>
        ["varsel inspect etch.csv", "varsel inspect etch.csv --ignore 200..250 --json"];

    public override void Run(Invocation call)
    {
        var files = InputFiles.Of(call);
        InspectionReport report = (files.Tables, files.Summaries) switch
        {
            (_, []) => InspectTables(call, files),
            ([], _) => InspectSummaries(call, files),
            _ => throw new InputException($"{files.Summaries[0]} is a summary. Inspect summaries and tables apart."),
        };
        report.Print(call);
    }

    private static InspectionReport InspectTables(Invocation call, InputFiles files)
    {
        using var input = new RowStream(call, files.Tables, ReadingFlags.Read(call, MissingPolicy.Keep));
        TableReader reader = input.Reader;
        double[] seen = [.. Enumerable.Repeat(double.NaN, reader.Columns)];
        List<int> constant = [.. Enumerable.Range(0, reader.Columns)];
        double? first = null, last = null;
        foreach (RowBlock block in input.Blocks(RowBlock.UsualRows(reader.Columns)))
        {
            first ??= block.Span[0];
            last = block.Span[^1];
            constant.RemoveAll(column => Varies(block, column, ref seen[column]));
        }

        // A column with no values at all is missing, not constant.
        constant.RemoveAll(column => double.IsNaN(seen[column]));
        return new(reader.Description, reader.Names, reader.Rows ?? 0, constant)
        {
            FirstValue = first,
            LastValue = last,
        };
    }

    private static InspectionReport InspectSummaries(Invocation call, InputFiles files)
    {
        using Summary summary = files.MergeSummaries(call, new() { Threads = ComputeFlags.ThreadCount(call) })!;
        var description = new TableDescription("vsum") { FileCount = files.Summaries.Count, HasNames = true };
        int[] constant = [.. Enumerable.Range(0, summary.Names.Count).Where(j => summary.Moments.Gram[j, j] == 0)];
        return new(description, summary.Names, summary.Moments.Rows, constant);
    }

    /// <summary>Whether a column has a value other than the first that was seen. Missing values do not count.</summary>
    private static bool Varies(RowBlock block, int column, ref double seen)
    {
        ReadOnlySpan<double> cells = block.Span;
        for (int i = column; i < cells.Length; i += block.Columns)
        {
            seen = double.IsNaN(seen) ? cells[i] : seen;
            if (cells[i] != seen && !double.IsNaN(cells[i]))
            {
                return true;
            }
        }

        return false;
    }
}
