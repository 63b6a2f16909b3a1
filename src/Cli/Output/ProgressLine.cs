using System.Diagnostics;

namespace VarSel.Cli;

/// <summary>
/// One line that a timer redraws, so that its clock runs on through steps that report nothing. A quick job ends before
/// the line first appears.
/// </summary>
/// <param name="screen">The terminal; null to show nothing.</param>
internal sealed class ProgressLine(TextWriter? screen) : IDisposable
{
    private const int FirstDelayMilliseconds = 400;
    private const int FrameMilliseconds = 100;
    private const int BarWidth = 20;

    private readonly Lock gate = new();
    private readonly long start = Stopwatch.GetTimestamp();
    private Timer? timer;
    private string? activity;
    private double? share;
    private int drawnLength;
    private bool isEnded;

    /// <summary>A line that wrapped could not be drawn over, so it is cut short of this.</summary>
    public int? ScreenWidth { get; set; }

    /// <summary>Says what is going on and, if that is known, what share of it is done.</summary>
    public void Show(string activity, double? share = null)
    {
        if (screen is null || isEnded)
        {
            return;
        }

        lock (gate)
        {
            this.activity = activity;
            this.share = share;
            timer ??= new Timer(_ => Draw(), null, FirstDelayMilliseconds, FrameMilliseconds);
        }
    }

    /// <summary>Shows a library's reports, on the thread that makes them and so in their order.</summary>
    public IProgress<T>? Of<T>(Func<T, string> activity, Func<T, double?> share) =>
        screen is null ? null : new Relay<T>(report => Show(activity(report), share(report)));

    /// <summary>Wipes the line, until there is something new to show.</summary>
    public void Clear()
    {
        lock (gate)
        {
            activity = null;
            Draw();
        }
    }

    /// <summary>Draws the line now.</summary>
    public void Draw()
    {
        lock (gate)
        {
            string line = activity is null ? "" : $"{Bar()}{activity}  {Stopwatch.GetElapsedTime(start):h\\:mm\\:ss}";
            line = line.Length >= ScreenWidth ? line[^(ScreenWidth.Value - 1)..] : line;
            if (screen is not null && line.Length + drawnLength > 0)
            {
                screen.Write($"\r{line.PadRight(drawnLength)}\r");
                screen.Flush();
                drawnLength = line.Length;
            }
        }
    }

    /// <summary>Wipes the line for good.</summary>
    public void Dispose()
    {
        isEnded = true;
        timer?.Dispose();
        Clear();
    }

    private string Bar()
    {
        if (share is not { } done)
        {
            return "";
        }

        done = Math.Clamp(done, 0, 1);
        return $"[{new string('#', (int)(done * BarWidth)).PadRight(BarWidth, '.')}] {(int)(100 * done),3}%  ";
    }

    private sealed class Relay<T>(Action<T> report) : IProgress<T>
    {
        public void Report(T value) => report(value);
    }
}
