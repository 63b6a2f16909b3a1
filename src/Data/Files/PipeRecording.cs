namespace VarSel.Data;

/// <summary>Lets a pipe be read from its start again, by keeping what every reading but the last has taken.</summary>
internal sealed class PipeRecording(Stream pipe, CancellationToken cancellation) : IDisposable
{
    private readonly byte[] chunk = new byte[1 << 16];
    private readonly FileStream recording = ScratchFile.Create();
    private long recorded;
    private bool hasEnded;

    public Stream Replay(bool isLast) => new Reading(this, isLast);

    public void Dispose()
    {
        recording.Dispose();
        pipe.Dispose();
    }

    private int Read(Span<byte> buffer, long position, bool isLast)
    {
        if (position < recorded)
        {
            return RandomAccess.Read(recording.SafeFileHandle, buffer, position);
        }

        if (hasEnded || buffer.IsEmpty)
        {
            return 0;
        }

        // A silent writer would block a plain read for ever, deaf to cancellation.
        int count = pipe.ReadAsync(chunk, 0, Math.Min(chunk.Length, buffer.Length), cancellation)
            .WaitAsync(cancellation).GetAwaiter().GetResult();
        chunk.AsSpan(0, count).CopyTo(buffer);
        hasEnded = count == 0;
        if (!isLast)
        {
            RandomAccess.Write(recording.SafeFileHandle, buffer[..count], recorded);
            recorded += count;
        }

        return count;
    }

    private sealed class Reading(PipeRecording owner, bool isLast) : ForwardStream
    {
        private long position;

        public override int Read(Span<byte> buffer)
        {
            int count = owner.Read(buffer, position, isLast);
            position += count;
            return count;
        }
    }
}
