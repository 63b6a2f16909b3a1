using System.Text;

namespace VarSel.Cli;

/// <summary>Standard error. If it cannot be written there is nowhere to say so, and the job goes on.</summary>
internal sealed class MessageWriter(TextWriter inner) : TextWriter
{
    public override Encoding Encoding => inner.Encoding;

    /// <summary>Whether a message has been lost.</summary>
    public bool HasFailed { get; private set; }

    public override void Write(char value) => Write(value.ToString());

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            inner.Write(value);
            inner.Flush();
        }
        catch (IOException)
        {
            HasFailed = true;
        }
    }
}
