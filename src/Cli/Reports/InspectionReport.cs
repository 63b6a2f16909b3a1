namespace VarSel.Cli;

/// <summary>What <c>inspect</c> prints. The text shortens long lists; the JSON has them whole.</summary>
internal sealed class InspectionReport(
    TableDescription read, IReadOnlyList<string> names, long rows, IReadOnlyList<int> constant)
{
    private const int NamesAtEachEnd = 4;

    private readonly int[] incomplete =
        [.. Enumerable.Range(0, read.MissingByVariable.Count).Where(column => read.MissingByVariable[column] > 0)];

    public double? FirstValue { get; init; }

    public double? LastValue { get; init; }

    public void Print(Invocation call)
    {
        if (call.Has(Flag.Json))
        {
            JsonReport.Print(call.Terminal, Write);
            return;
        }

        (string Label, string? Fact)[] lines =
        [
            ("Files", $"{read.FileCount}, {read.Format}"),
            ("Dialect", read.Dialect is "" ? null : read.Dialect),
            ("Shape", Display.Shape(rows, names.Count) + (read.IsTransposed ? ", after transposing" : "")),
            ("Names", (read.HasNames ? "" : "none in the file, so ") + Ends(names)),
            ("Values", FirstValue is null ? null : $"the first is {Cell(FirstValue)}, the last {Cell(LastValue)}"),
            ("Left out", List([.. read.LeftOut.Select(column => $"{column.Name} ({FlagWording.Of(column.Reason)})")])),
            ("Missing", MissingValues()),
            ("Constant", List([.. constant.Select(column => names[column])])),
            .. read.Notes.Select(note => ("Note", (string?)FlagWording.Of(note))),
        ];
        foreach ((string label, string? fact) in lines.Where(line => line.Fact is not null))
        {
            call.Terminal.Print($"{label,-10}{fact}");
        }
    }

    private static string Cell(double? value) => value is double.NaN ? "missing" : $"{value}";

    private static string List(string[] items) => items.Length == 0 ? "none" : Wording.List(items);

    private static string Ends(IReadOnlyList<string> items) => string.Join(
        ", ",
        items.Count <= 4 * NamesAtEachEnd
            ? items
            : [.. items.Take(NamesAtEachEnd), "…", .. items.TakeLast(NamesAtEachEnd)]);

    private string MissingValues()
    {
        string[] columns = [.. incomplete.Select(column => $"{names[column]} ({read.MissingByVariable[column]})")];
        return read.MissingCells == 0 ? "none"
            : Wording.Count(read.MissingCells, "value") + (columns.Length == 0 ? "" : $", in {List(columns)}");
    }

    private void Write(JsonReport json)
    {
        json.Number("rows", rows);
        json.Number("variables", names.Count);
        json.Number("firstValue", FirstValue);
        json.Number("lastValue", LastValue);
        json.Number("files", read.FileCount);
        json.Text("format", read.Format);
        json.Text("dialect", read.Dialect);
        json.Boolean("hasNames", read.HasNames);
        json.Boolean("transposed", read.IsTransposed);
        json.Texts("names", names);
        json.Objects("leftOut", read.LeftOut.Count, i =>
        {
            json.Text("name", read.LeftOut[i].Name);
            json.Text("reason", FlagWording.Of(read.LeftOut[i].Reason));
        });
        json.Number("missingValues", read.MissingCells);
        json.Variables("missing", incomplete, names, i => json.Number("count", read.MissingByVariable[incomplete[i]]));
        json.Variables("constant", constant, names);
        json.Texts("notes", [.. read.Notes.Select(FlagWording.Of)]);
    }
}
