using System.Text;

namespace VarSel.Data;

/// <summary>One row of a table of variables.</summary>
/// <param name="Place">The file and the line, to begin a message.</param>
/// <param name="Name">The variable.</param>
/// <param name="Group">Its group, or "".</param>
/// <param name="Numbers">Its other cells by their headings, with NaN for an empty one.</param>
internal sealed record VariableRow(string Place, string Name, string Group, Dictionary<string, double> Numbers)
{
    public double this[string heading] => Numbers[heading];
}

/// <summary>The rows of a table of variables, as the file has them.</summary>
internal sealed class VariableRows
{
    private static readonly string[] Numeric = ["cost", "weight", "x", "y", "z"];

    private string[] headings = [];

    public VariableRows(string path, CancellationToken cancellation)
    {
        using var file = InputFile.At(path, cancellation);
        if (!TryReadGroupsAlone(file, cancellation))
        {
            Read(file, cancellation);
        }
    }

    public List<VariableRow> Rows { get; } = [];

    public List<string> Notes { get; } = [];

    public bool Has(string heading) => headings.Contains(heading);

    private static string[] Split(Line line, byte separator)
    {
        List<string> cells = [];
        for (var fields = new Fields(line.Text, separator); fields.MoveNext();)
        {
            cells.Add(fields.Text);
        }

        return [.. cells];
    }

    private static string Plain(string heading) => heading.ToLowerInvariant();

    private static string[] Spellings(string heading) =>
        [heading, char.ToUpperInvariant(heading[0]) + heading[1..], heading.ToUpperInvariant()];

    private void Read(InputFile file, CancellationToken cancellation)
    {
        var options = new ReadOptions
        {
            Header = true,
            Transpose = false,
            Columns = Numeric,
            PreferredColumns = [.. Numeric.SelectMany(Spellings).Distinct()],
            AllowAbsentColumns = true,
        };
        using RowSource source = FileFormats.Open(file, options, cancellation);
        Head(source.LabelNames, file.Name);
        if (Numeric.Where(Has).Except(source.Names.Select(Plain)).FirstOrDefault() is { } odd)
        {
            throw new InputException($"{file.Name}: write the heading \"{odd}\" in small letters.");
        }

        (int name, int group) = (Array.IndexOf(headings, "name"), Array.IndexOf(headings, "group"));
        double[] block = source.NewBlock();
        for (int count; (count = source.Read(block)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < count; row++)
            {
                var numbers = source.Names.Select(Plain).Zip(block.Skip(row * source.Columns)).ToDictionary();
                string member = group < 0 ? "" : source.Label(row, group);
                Rows.Add(new(source.Place(row), source.Label(row, name), member, numbers));
            }
        }

        Notes.AddRange(source.Findings.Notes.Select(note => $"{file.Name}: {note}"));
    }

    /// <summary>The reader finds a table by its numbers, and one of names and groups may have none.</summary>
    private bool TryReadGroupsAlone(InputFile file, CancellationToken cancellation)
    {
        Encoding? encoding = TextEncoding.Detect(file.Head(FileFormats.HeadBytes), null);
        using LineReader reader = new TextFile(file, encoding, cancellation).ReadLines(isLast: false);
        if (!reader.Read(out Line header))
        {
            return false;
        }

        foreach (byte separator in "\t;,| "u8)
        {
            string[] cells = Array.ConvertAll(Split(header, separator), Plain);
            if (cells.Length > 1 && cells.Contains("name") && !cells.Intersect(Numeric).Any())
            {
                Head(Split(header, separator), file.Name);
                while (reader.Read(out Line line))
                {
                    AddGroup(Split(line, separator), $"{file.Name}, line {line.Number}");
                }

                return true;
            }
        }

        return false;
    }

    private void AddGroup(string[] cells, string place)
    {
        if (Array.FindLastIndex(cells, cell => cell != "") is >= 0 and int last)
        {
            Rows.Add(last < headings.Length
                ? new(place, Cell("name"), Cell("group"), [])
                : throw new InputException($"{place} has {last + 1} fields where the header has {headings.Length}."));
        }

        string Cell(string heading) => cells.ElementAtOrDefault(Array.IndexOf(headings, heading)) ?? "";
    }

    private void Head(string[] written, string origin)
    {
        headings = Array.ConvertAll(written, Plain);
        string[] known = ["name", "group", .. Numeric];
        string? fault = !Has("name") ? "has no column \"name\""
            : !known[1..].Any(Has) ? "says nothing of the variables"
            : !Has("x") && (Has("y") || Has("z")) ? "has y or z, but no x"
            : known.FirstOrDefault(heading => headings.Count(heading) > 1) is { } twice ? $"has \"{twice}\" twice"
            : null;
        if (fault is not null)
        {
            throw new InputException(
                $"{origin} {fault}. A table of variables has a header with name, and any of cost, group, weight, x, y "
                + $"and z. Its columns are {Wording.QuoteAll(written)}.");
        }

        if (written.Where(heading => heading != "" && !known.Contains(Plain(heading))).ToArray() is [_, ..] others)
        {
            Notes.Add($"{origin}: passed over {Wording.QuoteAll(others)}. Only cost, group, weight, x, y and z count.");
        }
    }
}
