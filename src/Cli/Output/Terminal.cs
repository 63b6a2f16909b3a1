using System.Text;

namespace VarSel.Cli;

/// <summary>Results go to standard output; notes, progress and errors go to standard error.</summary>
internal sealed class Terminal : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly Stream bytes;
    private readonly TextWriter output;
    private readonly TextWriter messages;
    private readonly bool showsProgress;

    /// <summary>Writes to any streams.</summary>
    /// <param name="bytes">Standard output.</param>
    /// <param name="messages">Standard error.</param>
    /// <param name="showsProgress">Whether a person is watching standard error.</param>
    /// <param name="output">Standard output as text, if that is not UTF-8.</param>
    public Terminal(Stream bytes, TextWriter messages, bool showsProgress, TextWriter? output = null)
    {
        this.bytes = bytes;
        this.messages = messages;
        this.showsProgress = showsProgress;
        this.output = output ?? new StreamWriter(bytes, Utf8);
        Progress = new(showsProgress ? messages : null);
    }

    public ProgressLine Progress { get; }

    /// <summary>The width to which help is wrapped.</summary>
    public int Width => showsProgress && !Console.IsOutputRedirected ? Math.Max(60, Console.WindowWidth) : 120;

    /// <summary>Standard output as text. Taking it wipes the progress line.</summary>
    public TextWriter Output
    {
        get
        {
            Progress.Clear();
            return output;
        }
    }

    /// <summary>Standard output as bytes. No more progress is shown, as it could land among them.</summary>
    public Stream OutputBytes
    {
        get
        {
            Progress.Dispose();
            Output.Flush();
            return bytes;
        }
    }

    public static Terminal OfProcess()
    {
        // Only a Windows console has an encoding of its own; elsewhere Console's writers just cost start-up time.
        bool isWindows = OperatingSystem.IsWindows();
        bool isWatched = !Console.IsErrorRedirected;
        return new(
            Console.OpenStandardOutput(),
            isWindows && isWatched ? Console.Error : new StreamWriter(Console.OpenStandardError(), Utf8),
            isWatched && Environment.GetEnvironmentVariable("TERM") != "dumb",
            isWindows && !Console.IsOutputRedirected ? Console.Out : null);
    }

    /// <summary>One line of the result.</summary>
    public void Print(string line = "") => Output.WriteLine(Display.Text(line));

    /// <summary>One line beside the result.</summary>
    public void Say(string line)
    {
        Output.Flush();
        messages.WriteLine(Display.Text(line));
        messages.Flush();
    }

    public void Note(string? note)
    {
        if (note is not null)
        {
            Say($"note: {FlagWording.Of(note)}");
        }
    }

    /// <summary>Unlike a note it leaves standard output alone, which may be what failed.</summary>
    public void Error(string message)
    {
        Progress.Clear();
        messages.WriteLine($"varsel: {Display.Text(FlagWording.Of(message))}");
        messages.Flush();
    }

    public void Dispose() => Progress.Dispose();
}
