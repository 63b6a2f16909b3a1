using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace VarSel.Bench;

/// <summary>One table of a report, with the method behind it. Cells are text, numbers or null.</summary>
internal sealed class Section(string title, string method, params string[] columns)
{
    private readonly List<object?[]> rows = [];

    public IReadOnlyList<object?[]> Rows => rows;

    public void Add(params object?[] cells)
    {
        rows.Add(cells);
        Console.Error.WriteLine(Line(cells));
    }

    public string ToMarkdown()
    {
        var text = new StringBuilder($"## {title}\n\n{method}\n\n{Line(columns)}\n");
        object[] alignments = [.. columns.Select((_, j) => rows.Any(row => row[j] is string) ? "---" : "--:")];
        text.Append(Line(alignments)).Append('\n');
        rows.ForEach(row => text.Append(Line(row)).Append('\n'));
        return text.ToString();
    }

    public JsonObject ToJson() => new()
    {
        ["title"] = title,
        ["method"] = method,
        ["rows"] = new JsonArray([.. rows.Select(row => new JsonObject(columns.Zip(row, Field)))]),
    };

    /// <summary>Three significant digits, without an exponent.</summary>
    public static string Format(double value)
    {
        int decimals = value == 0 ? 0 : Math.Max(0, 2 - (int)Math.Floor(Math.Log10(Math.Abs(value))));
        return value.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    private static KeyValuePair<string, JsonNode?> Field(string column, object? cell) => new(column, cell switch
    {
        null => null,
        string text => text,
        double value => JsonNode.Parse(Format(value)),
        _ => Convert.ToInt64(cell, CultureInfo.InvariantCulture),
    });

    private static string Line(object?[] cells) =>
        $"| {string.Join(" | ", cells.Select(cell => cell is double value ? Format(value) : $"{cell}"))} |";
}
