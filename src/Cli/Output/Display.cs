using System.Text;

namespace VarSel.Cli;

/// <summary>How names and numbers are shown to people.</summary>
internal static class Display
{
    /// <summary>Stands in a table for a figure that was not computed.</summary>
    public const string None = "-";

    /// <summary>Spells out the characters that a terminal would obey, or that XML forbids.</summary>
    public static string Text(string text)
    {
        var shown = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            bool reordersText = letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            if (char.IsControl(letter) || reordersText || letter >= '\uFFFE')
            {
                shown.Append($"\\u{(int)letter:X4}");
            }
            else
            {
                shown.Append(letter);
            }
        }

        return shown.ToString();
    }

    public static string Fixed(double? value, int decimals) => value?.ToString($"F{decimals}") ?? None;

    /// <summary>Four decimals, or as many as tell this percentage from 100.</summary>
    public static int DecimalsFor(double percent) =>
        100 - percent is > 1e-9 and double left ? Math.Max(4, 1 - (int)Math.Floor(Math.Log10(left))) : 4;

    public static string Percent(double percent) => $"{Fixed(percent, DecimalsFor(percent))}%";

    public static string Shape(long rows, int variables) =>
        $"{Wording.Count(rows, "row")} of {Wording.Count(variables, "variable")}";

    public static string Names(IEnumerable<int> columns, IReadOnlyList<string> names) =>
        string.Join(", ", columns.Select(column => names[column]));
}
