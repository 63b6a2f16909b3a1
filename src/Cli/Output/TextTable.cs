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
        int[] widths = [.. columns.Select(column => column.Max(cell => cell.GetCellWidth()))];
        for (int row = 0; row <= rows; row++)
        {
            terminal.Print(string.Join("  ", columns.Select((column, j) => Pad(column[row], j))).TrimEnd());
            if (row == 0)
            {
                terminal.Print(string.Join("  ", widths.Select(width => new string('-', width))));
            }
        }

        string Pad(string cell, int j)
        {
            string padding = new(' ', widths[j] - cell.GetCellWidth());
            return isNumeric[j] ? padding + cell : cell + padding;
        }
    }

    private TextTable Add(string heading, Func<int, string> cell, bool numeric)
    {
        columns.Add([heading, .. Enumerable.Range(0, rows).Select(row => Display.Text(cell(row)))]);
        isNumeric.Add(numeric);
        return this;
    }
}
