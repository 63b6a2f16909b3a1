namespace VarSel.Data;

/// <summary>
/// A file as PureHDF sees it. On a damaged one that library can wait for bytes past the end, or follow links in a
/// circle, for ever; this stream ends both with an exception, and heeds cancellation.
/// </summary>
internal sealed class WatchedStream(Stream file, CancellationToken cancellation) : ForwardStream
{
    /// <summary>The bytes that may still be read.</summary>
    public long Allowance { get; set; }

    public override bool CanSeek => true;

    public override long Length { get; } = file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        Allowance -= Math.Max(1, buffer.Length);
        if (Allowance < 0)
        {
            throw new InvalidDataException("Its links go round in a circle.");
        }

        file.ReadExactly(buffer);
        return buffer.Length;
    }
}
