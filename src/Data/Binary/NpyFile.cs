using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace VarSel.Data;

/// <summary>NumPy's .npy format, versions 1 to 3: a Python dictionary as text, then the cells.</summary>
internal static class NpyFile
{
    /// <summary>The length of the headers that <see cref="Header"/> makes, whatever the shape.</summary>
    private const int WrittenHeaderBytes = 128;

    private const int LongestHeader = 1 << 16;

    // Deflate cannot do better than this.
    private const int GreatestGzipRatio = 1032;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static RowSource Open(InputFile file, ReadOptions options)
    {
        var findings = new Findings(file.Name, "npy");
        (StoredMatrix stored, int start) = ReadHeader(file);
        StoredMatrix matrix = stored.Orient(options, findings);
        findings.Dialect = $"{stored.Type}, {(stored.IsColumnMajor ? "Fortran" : "C")} order";

        Stream stream = matrix.IsColumnMajor ? file.OpenSeekable() : file.Open();
        double held = stream.CanSeek ? stream.Length - start
            : file.Length > 0 ? (double)file.Length * GreatestGzipRatio
            : long.MaxValue / 2;
        if (matrix.Bytes > held)
        {
            stream.Dispose();
            throw new InputException(
                $"{file.Name} is truncated: it is too short for the {stored.Rows} × {stored.Columns} matrix of "
                + $"{stored.Type} that its header promises. Copy or save it again.");
        }

        if (stream.CanSeek && matrix.Bytes < held)
        {
            findings.Notes.Add($"Only the first array was read; {held - matrix.Bytes} more bytes follow it.");
        }

        stream.ReadExactly(new byte[start]);
        return ColumnRequest.Apply(new StoredMatrixSource(stream, matrix, findings), options);
    }

    /// <summary>The header of a C-order matrix of this machine's doubles.</summary>
    public static byte[] Header(long rows, int columns)
    {
        char order = BitConverter.IsLittleEndian ? '<' : '>';
        string text = $"{{'descr': '{order}f8', 'fortran_order': False, 'shape': ({rows}, {columns}), }}";
        const byte Length = WrittenHeaderBytes - 10;
        return [.. Magic, 1, 0, Length, 0, .. Encoding.ASCII.GetBytes(text.PadRight(Length - 1) + "\n")];
    }

    private static (StoredMatrix Matrix, int Start) ReadHeader(InputFile file)
    {
        ReadOnlySpan<byte> head = file.Head(LongestHeader);
        (int start, long length) = head switch
        {
            [_, _, _, _, _, _, 1, _, _, _, ..] => (10, BinaryPrimitives.ReadUInt16LittleEndian(head[8..])),
            [_, _, _, _, _, _, 2 or 3, _, _, _, _, _, ..] =>
                (12, (long)BinaryPrimitives.ReadUInt32LittleEndian(head[8..])),
            _ => throw Damaged(file),
        };
        if (start + length > head.Length)
        {
            throw Damaged(file);
        }

        string text = Encoding.Latin1.GetString(head.Slice(start, (int)length)).Replace('"', '\'').Replace(" ", "");
        CellType type = ParseType(file, text);
        long[] shape = [.. Between(file, text, "'shape':(", ')')
            .Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(size => ParseSize(file, size))];
        if (shape.Length is not (1 or 2))
        {
            throw new InputException(
                $"{file.Name} holds an array of {shape.Length} dimensions ({string.Join(" × ", shape)}). "
                + "Reshape it to observations × variables.");
        }

        bool isFortran = text.Contains("'fortran_order':True", StringComparison.Ordinal);
        if (!isFortran && !text.Contains("'fortran_order':False", StringComparison.Ordinal))
        {
            throw Damaged(file);
        }

        // A vector is one observation, as a file of one spectrum is.
        return (new(type, shape.Length == 2 ? shape[0] : 1, shape[^1], isFortran), start + (int)length);
    }

    /// <summary>Python 2 wrote long integers with an L.</summary>
    private static long ParseSize(InputFile file, string size) =>
        long.TryParse(size.TrimEnd('L'), NumberStyles.None, null, out long value) ? value : throw Damaged(file);

    private static CellType ParseType(InputFile file, string header)
    {
        string code = header.Contains("'descr':[", StringComparison.Ordinal)
            ? "records"
            : Between(file, header, "'descr':'", '\'');
        CellType type = code is ['<' or '>' or '|' or '=', char kind, char size]
            ? new(code == "|b1" ? 'u' : kind, size - '0', code[0] == '>')
            : default;
        return type.IsSupported ? type : throw new InputException(
            $"{file.Name} holds {(code == "|O" ? "pickled objects, which are never loaded" : Wording.Quote(code))}. "
            + "Save real numbers instead: numpy.save(path, array.astype(float)).");
    }

    private static string Between(InputFile file, string text, string opening, char closing)
    {
        int start = text.IndexOf(opening, StringComparison.Ordinal);
        int end = start < 0 ? -1 : text.IndexOf(closing, start + opening.Length);
        return end < 0 ? throw Damaged(file) : text[(start + opening.Length)..end];
    }

    private static InputException Damaged(InputFile file) =>
        new($"{file.Name}: the .npy header is truncated, damaged or of an unknown version. Copy or save it again.");
}
