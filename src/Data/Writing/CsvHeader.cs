using System.Text;

namespace VarSel.Data;

/// <summary>
/// Spells names so that neither a spreadsheet nor our own reader takes them for anything else. Quotes tell numbers
/// from data. A leading apostrophe keeps a spreadsheet from seeing a formula, and our reader from guessing.
/// </summary>
internal static class CsvHeader
{
    /// <summary>The rows whose first column decides whether the first name is marked.</summary>
    public const int RowsToSee = 16;

    private static readonly CellReader Cells = new(NumberStyle.Point, []);

    public static string Format(IReadOnlyList<string> names, Trend firstColumn)
    {
        HashSet<int> marked = [.. ColumnRoles.NamedAmongWavelengths(names)];
        if (firstColumn is { Count: >= Trend.ShortestAxis, IsMonotone: true } && !ColumnRoles.IsNumbered(names[0]))
        {
            marked.Add(0);
        }

        return string.Join(',', names.Select((name, i) => Spell(name, marked.Contains(i) || Misleads(name, i)))) + "\n";
    }

    private static bool Misleads(string name, int column)
    {
        CellKind kind = Cells.Classify(Encoding.UTF8.GetBytes(name), out _);
        return name is ['\t' or '\r' or '\'', ..]
            || name.TrimStart() is ['=' or '+' or '-' or '@', ..]
            || kind is CellKind.Empty or CellKind.Missing
            || (kind == CellKind.Number ? name.AsSpan().ContainsAny(", ") : !name.Any(char.IsLetterOrDigit))
            || ColumnWords.Of(name) switch
            {
                ColumnHint.None or ColumnHint.Calibration => false,
                ColumnHint.Quantity => column == 0,
                _ => true,
            };
    }

    private static string Spell(string name, bool isMarked)
    {
        bool isPlain = !isMarked && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.')
            && Cells.Classify(Encoding.UTF8.GetBytes(name), out _) == CellKind.Text;
        return isPlain ? name : $"\"{(isMarked ? "'" : "")}{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
