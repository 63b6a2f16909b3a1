namespace VarSel.Data;

/// <summary>Spells names so that neither a spreadsheet nor our own reader takes them for anything else.</summary>
internal static class CsvHeader
{
    public const int RowsToSee = 16;

    public static string Format(IReadOnlyList<string> names, List<double> firstColumn) =>
        string.Join(',', names.Select((name, i) => Spell(name, i == 0 && IsSorted(firstColumn)))) + "\n";

    private static bool IsSorted(List<double> values) =>
        values.Count == RowsToSee && (values.SequenceEqual(values.Order()) || values.SequenceEqual(values.OrderDescending()));

    private static string Spell(string name, bool isMarked)
    {
        string text = isMarked || name is ['=' or '+' or '-' or '@' or '\'', ..] ? "'" + name : name;
        bool isPlain = text.All(char.IsLetterOrDigit) && text is [>= 'A', ..];
        return isPlain ? text : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
