namespace VarSel.Cli;

/// <summary>A line for each row as it arrives: its IDs, its number, some figures and then some words.</summary>
internal sealed class RunningTable(Terminal terminal, IReadOnlyList<string> idNames, string[] figures, string words)
{
    private const int FigureWidth = 9;

    /// <summary>Later rows are not yet known, so the first sets the width of the IDs.</summary>
    private int[]? idWidths;

    public void Print(RowPlace row, IEnumerable<string> values, string remark)
    {
        if (idWidths is null)
        {
            idWidths = [.. idNames.Zip(row.Ids, (name, id) => Math.Max(name.Length, id.Length))];
            PrintLine(idNames, ["Row", .. figures], words);
        }

        PrintLine(row.Ids, [row.Number, .. values], remark);
    }

    /// <summary>Lets out the lines so far.</summary>
    public void Flush() => terminal.Output.Flush();

    /// <summary>Sets the table off from what follows.</summary>
    public void End() => terminal.Print();

    private void PrintLine(IReadOnlyList<string> ids, string[] values, string remark)
    {
        IEnumerable<string> cells = ids.Select((id, i) => id.PadRight(idWidths![i]))
            .Concat(values.Select(value => value.PadLeft(FigureWidth)))
            .Append(remark);
        terminal.Print(string.Join("  ", cells).TrimEnd());
    }
}
