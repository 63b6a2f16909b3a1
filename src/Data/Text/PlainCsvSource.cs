using System.Globalization;

namespace VarSel.Data;

/// <summary>Comma-separated numbers under one row of names.</summary>
internal sealed class PlainCsvSource(StreamReader text, string[] names, Findings findings) : RowSource(names, findings)
{
    private long line = 1;

    public static PlainCsvSource Open(InputFile file)
    {
        var text = new StreamReader(file.Open());
        string header = text.ReadLine() ?? throw new InputException($"{file.Name} is empty.");
        string[] names = [.. header.Split(',').Select(name => name.Trim('"').TrimStart('\''))];
        return new(text, names, new(file.Name, "text") { Dialect = "comma-separated", HasNames = true });
    }

    public override int Read(Span<double> block)
    {
        if (text.ReadLine()?.Split(',') is not { } cells)
        {
            return 0;
        }

        line++;
        if (cells.Length != Columns)
        {
            throw new InputException($"{Findings.Origin}, line {line} has {cells.Length} fields, not {Columns}.");
        }

        for (int i = 0; i < Columns; i++)
        {
            if (!double.TryParse(cells[i] is "" ? "NaN" : cells[i], CultureInfo.InvariantCulture, out block[i]))
            {
                throw new InputException($"{Locate(0, i)} is not a number.");
            }
        }

        return 1;
    }

    public override string Locate(int row, int column) =>
        $"{Findings.Origin}, line {line}, column {Wording.Quote(Names[column])}";

    public override void Dispose() => text.Dispose();
}
