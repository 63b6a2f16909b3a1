using System.Runtime.InteropServices;

namespace VarSel.Data;

/// <summary>Writes C-order doubles, and goes back to the header once the number of rows is known.</summary>
internal sealed class NpyEncoder : IRowEncoder
{
    // A span of bytes holds an eighth as many doubles as a span of doubles.
    private const int ChunkCells = 1 << 24;

    private readonly Stream stream;
    private readonly int columns;
    private long cells;

    public NpyEncoder(Stream stream, int columns)
    {
        this.stream = stream;
        this.columns = columns;
        stream.Write(NpyFile.Header(0, columns));
    }

    public void Write(ReadOnlySpan<double> rows)
    {
        cells += rows.Length;
        while (!rows.IsEmpty)
        {
            int count = Math.Min(rows.Length, ChunkCells);
            stream.Write(MemoryMarshal.AsBytes(rows[..count]));
            rows = rows[count..];
        }
    }

    public void Finish()
    {
        stream.Position = 0;
        stream.Write(NpyFile.Header(cells / columns, columns));
    }
}
