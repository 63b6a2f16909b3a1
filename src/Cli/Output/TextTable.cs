using System.Text;
using Spectre.Console;

namespace VarSel.Cli;

/// <summary>A table of plain text, built a column at a time. No cell is read as markup, wrapped or cut.</summary>
internal sealed class TextTable(int rows)
{
    private readonly List<string[]> columns = [];
    private readonly List<bool> isNumeric = [];

    public TextTable Words(string heading, Func<int, string> cell) => Add(heading, cell, numeric: false);

    public TextTable Numbers(string heading, Func<int, string> cell) => Add(heading, cell, numeric: true);

    public void Print(Terminal terminal)
    {
        int[] widths = [.. columns.Select(column => column.Max(Width))];
        for (int row = 0; row <= rows; row++)
        {
            PrintLine(column => column[row]);
            if (row == 0)
            {
                PrintLine(column => new string('-', Width(column[0])));
            }
        }

        void PrintLine(Func<string[], string> cell) =>
            terminal.Print(string.Join("  ", columns.Select((column, j) => Pad(cell(column), j))).TrimEnd());

        string Pad(string cell, int j)
        {
            string padding = new(' ', widths[j] - Width(cell));
            return isNumeric[j] ? padding + cell : cell + padding;
        }
    }

    /// <summary>Chinese takes two places a character, and an accent none. ASCII need not load Spectre.</summary>
    private static int Width(string cell) => Ascii.IsValid(cell) ? cell.Length : UnicodeWidth(cell);

    private static int UnicodeWidth(string cell) => cell.GetCellWidth();

    private TextTable Add(string heading, Func<int, string> cell, bool numeric)
    {
        columns.Add([heading, .. Enumerable.Range(0, rows).Select(row => Display.Text(cell(row)))]);
        isNumeric.Add(numeric);
        return this;
    }
}
