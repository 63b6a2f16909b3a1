using System.Text;

namespace VarSel.Data;

/// <summary>A file of text, which can be read as lines any number of times.</summary>
internal sealed class TextFile(InputFile file, Encoding? encoding, CancellationToken cancellation)
{
    private GzipReader? gzip;

    public string Name => file.Name;

    public Encoding? Encoding => encoding;

    /// <summary>What messages call a line.</summary>
    public string LineWord { get; init; } = "line";

    /// <summary>The likely size of the text as UTF-8; 0 for a pipe.</summary>
    public double EstimatedBytes => file.Length * (gzip?.Ratio ?? 1) / (encoding?.GetByteCount("0") ?? 1);

    public LineReader ReadLines(bool isLast)
    {
        Stream content = isLast ? file.Open() : file.Peek();
        gzip = content as GzipReader;
        return new(TextEncoding.Convert(content, encoding), Name, cancellation);
    }

    /// <summary>The number of the last line that is not blank.</summary>
    public long CountLines()
    {
        using LineReader reader = ReadLines(isLast: false);
        long last = 0;
        while (reader.Read(out Line line))
        {
            last = line.Text.Trim(" \t,;\0\u001A"u8).IsEmpty ? last : line.Number;
        }

        return last;
    }
}
