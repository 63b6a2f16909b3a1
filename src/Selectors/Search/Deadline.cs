using System.Diagnostics;

namespace VarSel.Selectors;

/// <summary>A time limit that started when this was made. The default one never passes.</summary>
internal readonly struct Deadline(TimeSpan limit)
{
    private readonly long? start = limit == Timeout.InfiniteTimeSpan ? null : Stopwatch.GetTimestamp();

    public bool HasPassed => start is { } since && Stopwatch.GetElapsedTime(since) >= limit;
}
