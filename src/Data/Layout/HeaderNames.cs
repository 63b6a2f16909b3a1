using System.Text;
using System.Text.Unicode;

namespace VarSel.Data;

/// <summary>Makes the headings of a text table from its header line, if it has one.</summary>
internal static class HeaderNames
{
    public static Heading[] Read(TableStart start, int count, Findings findings)
    {
        SampleLine? header = start.Header;
        int shift = start.IsHeaderShort ? 1 : 0;
        findings.HasNames = header is not null;
        if (header is not null && !Utf8.IsValid(header.Line.Text))
        {
            findings.Notes.Add(
                "The names are not UTF-8, and were read as Windows-1252. For another, give ReadOptions.Encoding.");
        }

        var headings = new Heading[count];
        for (int column = 0; column < count; column++)
        {
            headings[column] = header is null || column < shift || header[column - shift].Kind == CellKind.Empty
                ? new(NameIndex.Unnamed(column)) { IsBlank = true }
                : Named(header, column - shift) with { Unit = start.Units?.Text(column) };
        }

        return headings;
    }

    /// <summary>A number with a point for its decimal comma, which would cut it in two in a list of columns.</summary>
    public static string WithPoint(string name) =>
        !name.Contains('.') && NumberStyle.Comma.TryParse(Encoding.UTF8.GetBytes(name), out _)
            ? name.Replace(',', '.')
            : name;

    private static Heading Named(SampleLine header, int field)
    {
        string text = header.Text(field);
        return text switch
        {
            ['\'', .. string inner, '\''] when !header[field].IsQuoted => new(inner),
            ['\'', .. string name] => new(name) { IsMarked = true },

            // A comma would cut the name in two in a list of columns.
            _ when CellReader.IsInEitherStyle(header.Bytes(field), out _) && !text.Contains('.')
                => new(text.Replace(',', '.')),
            _ => new(text),
        };
    }
}
