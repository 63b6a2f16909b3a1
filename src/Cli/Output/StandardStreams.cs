using System.Runtime.InteropServices;

namespace VarSel.Cli;

/// <summary>What the system knows of the places where standard output and standard error go.</summary>
internal static class StandardStreams
{
    public const int Output = 1;
    public const int Error = 2;

    /// <summary>The width of the screen behind a stream; null for a file or a pipe.</summary>
    public static int? ScreenWidth(int descriptor)
    {
        if (descriptor == Output ? Console.IsOutputRedirected : Console.IsErrorRedirected)
        {
            return null;
        }

        // The console's own answer is slow to come on Unix, and switches the terminal's keypad mode on the way.
        const int GetWindowSize = 0x5413;
        ushort[] size = new ushort[4];
        int width = OperatingSystem.IsLinux() ? (Control(descriptor, GetWindowSize, size) == 0 ? size[1] : 0)
            : Console.IsOutputRedirected ? 0
            : Console.WindowWidth;
        return width > 0 || (int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out width) && width > 0)
            ? width
            : null;
    }

    /// <summary>A token that is cancelled when standard output is a pipe and its reader goes. Linux only.</summary>
    public static CancellationToken WatchReader()
    {
        if (!OperatingSystem.IsLinux() || !Console.IsOutputRedirected)
        {
            return CancellationToken.None;
        }

        var gone = new CancellationTokenSource();
        new Thread(() =>
        {
            // Asked for no event, poll waits for an error, and that of a pipe is to have no reader.
            const short Failed = 8;
            var request = new PollRequest(Output, 0, 0);
            while (Poll(ref request, 1, Timeout.Infinite) < 0)
            {
                Thread.Sleep(100);
            }

            if ((request.Happened & Failed) != 0)
            {
                gone.Cancel();
            }
        })
        { IsBackground = true }.Start();
        return gone.Token;
    }

    [DllImport("libc", EntryPoint = "ioctl")]
    private static extern int Control(int descriptor, nuint request, [Out] ushort[] size);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int milliseconds);

    private readonly record struct PollRequest(int Descriptor, short Events, short Happened);
}
