using System.Globalization;

namespace VarSel.Data;

/// <summary>The phrases that notes and errors share.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 8;

    /// <summary>Text from a file, shortened and without the control characters that a terminal would obey.</summary>
    public static string Quote(string text)
    {
        string shown = text.Length > LongestQuote ? text[..LongestQuote] + "…" : text;
        return $"\"{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}\"";
    }

    /// <summary>The value of an option in advice, whole and as a C# string.</summary>
    public static string Literal(string text)
    {
        string escaped = text.Replace(@"\", @"\\", StringComparison.Ordinal)
            .Replace("\"", "\\\"", StringComparison.Ordinal);
        return $"\"{string.Concat(escaped.Select(letter => char.IsControl(letter) ? '?' : letter))}\"";
    }

    public static string QuoteAll(IEnumerable<string> names) => List([.. names.Select(Quote)]);

    public static string List(IReadOnlyList<string> items) => items.Count <= LongestList
        ? string.Join(", ", items)
        : $"{string.Join(", ", items.Take(LongestList))} and {items.Count - LongestList} more";

    public static string Describe(LeftOutColumn column) => $"{Quote(column.Name)} ({column.Reason})";

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    public static string Size(double bytes) => bytes >= 1 << 30
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / (1 << 30):0.#} GiB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / (1 << 20):0.#} MiB");
}
