using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace VarSel.Data;

/// <summary>
/// Reads a sheet of an Excel workbook. People lay out sheets as freely as text files, so the sheet is copied to
/// tab-separated text, row for line, and the text reader finds the table in it.
/// </summary>
internal static class Workbook
{
    private const string Format = "an Excel workbook";

    public static RowSource Open(InputFile file, bool isZip, ReadOptions options, CancellationToken cancellation)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using Stream stream = file.OpenSeekable();
        FileStream text = file.Hold(ScratchFile.Create());
        char mark = options.DecimalMark ?? '.';
        string sheet = FileFormats.Guard(file.Name, Format, () =>
        {
            if (isZip)
            {
                CheckArchive(stream, file.Name);
            }

            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream, new() { LeaveOpen = true });
            MoveToSheet(reader, options.Matrix, file.Name);
            Copy(reader, text, mark, cancellation);
            return reader.Name;
        });

        string origin = $"{file.Name}, sheet {Wording.Quote(sheet)}";
        var copy = new InputFile(origin, text.Length, () => ScratchFile.Reopen(text), cancellation);
        var findings = new Findings(origin, isZip ? "xlsx" : "xls") { Dialect = $"sheet {Wording.Quote(sheet)}" };
        var table = TextTable.Open(
            new(copy, null, cancellation) { LineWord = "row" },
            options with { Separator = '\t' },
            findings);
        return ColumnPlan.Open(table, options, cancellation);
    }

    private static void CheckArchive(Stream stream, string origin)
    {
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true))
        {
            Limits.CheckExpansion(archive.Entries.Sum(entry => (double)entry.Length), stream.Length, origin);
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                string kind = archive.Entries.Any(entry => entry.Name.EndsWith(".npy", StringComparison.Ordinal))
                    ? "a NumPy .npz archive. Unzip it, and name one of its .npy files"
                    : archive.GetEntry("content.xml") is not null ? "an OpenDocument file. Save it as .xlsx or CSV"
                    : "a zip archive. Unzip it, and name its files or their folder";
                throw new InputException($"{origin} is {kind}.");
            }
        }

        stream.Position = 0;
    }

    /// <summary>Without a name, the sheet is the only one that has numbers.</summary>
    private static void MoveToSheet(IExcelDataReader reader, string? name, string origin)
    {
        List<string> sheets = [];
        List<string> candidates = [];
        do
        {
            sheets.Add(reader.Name);
            if (name is null || name == reader.Name)
            {
                CheckExtent(reader, origin);
            }

            if (name is null ? reader.ResultsCount == 1 || HasNumbers(reader) : reader.Name == name)
            {
                candidates.Add(reader.Name);
            }
        }
        while (reader.NextResult());

        if (candidates.Count != 1)
        {
            string problem = name is not null ? $"has no sheet {Wording.Quote(name)}"
                : candidates.Count == 0 ? "has no sheet of numbers"
                : "has several sheets of numbers";
            throw new InputException(
                $"{origin} {problem}. "
                + $"Give ReadOptions.Matrix one of: {Wording.QuoteAll(candidates.Count > 0 ? candidates : sheets)}.");
        }

        reader.Reset();
        for (int i = sheets.IndexOf(candidates[0]); i > 0; i--)
        {
            reader.NextResult();
        }
    }

    /// <summary>Every cell up to the farthest is visited, so one stray cell can make a small file take hours.</summary>
    private static void CheckExtent(IExcelDataReader reader, string origin)
    {
        if ((long)reader.RowCount * reader.FieldCount > Limits.SheetCells)
        {
            throw new InputException(
                $"{origin}, sheet {Wording.Quote(reader.Name)} spans {reader.RowCount} rows and {reader.FieldCount} "
                + $"columns, past the limit of {Limits.SheetCells} cells. Delete the stray cells, or save it as CSV.");
        }
    }

    private static bool HasNumbers(IExcelDataReader reader)
    {
        while (reader.Read())
        {
            if (Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).Any(IsNumber))
            {
                return true;
            }
        }

        return false;

        static bool IsNumber(object? cell) => cell is double or int
            || (cell is string text && NumberStyle.Point.TryParse(Encoding.UTF8.GetBytes(text), out _));
    }

    private static void Copy(IExcelDataReader reader, Stream text, char mark, CancellationToken cancellation)
    {
        using var writer = new StreamWriter(text, leaveOpen: true);
        for (string[] cells = new string[reader.FieldCount]; reader.Read(); writer.Write('\n'))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = Spell(reader.GetValue(column), mark);
            }

            writer.Write(Array.TrueForAll(cells, cell => cell is "") ? "" : string.Join('\t', cells));
        }
    }

    private static string Spell(object? cell, char mark) => cell switch
    {
        null => "",
        double number => Wording.Number(number).Replace('.', mark),
        DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
        string text when text.AsSpan().ContainsAny("\t\r\n\"") =>
            $"\"{text.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
    };
}
