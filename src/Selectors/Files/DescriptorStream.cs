namespace VarSel.Selectors;

/// <summary>
/// Writes to a descriptor that the process was started with, and leaves it open. A <see cref="FileStream"/> would keep
/// a position of its own and write over what others append; the console's stream hides a closed pipe.
/// </summary>
internal sealed class DescriptorStream(int descriptor) : WritingStream
{
    /// <summary>A closed descriptor's number goes to some file of the runtime's, which must not be written.</summary>
    private readonly int number = Posix.IsInherited(descriptor) ? descriptor : -1;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            buffer = buffer[Posix.WriteSome(number, buffer)..];
        }
    }
}
