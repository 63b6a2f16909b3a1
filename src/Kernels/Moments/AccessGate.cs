namespace VarSel.Kernels;

/// <summary>
/// Admits many readers or one writer, in their order of arrival, so that a busy writer cannot starve a reader as it
/// can with <see cref="ReaderWriterLockSlim"/>. What it guards is freed by the last to leave after it is closed.
/// </summary>
/// <param name="guarded">The guarded type, for errors.</param>
/// <param name="free">Frees what is guarded.</param>
internal sealed class AccessGate(Type guarded, Action free)
{
    private const int PollMilliseconds = 20;

    // Threads by their ids. One that reads inside its own turn is listed twice.
    private readonly List<int> inside = new(4);
    private readonly List<int> waiting = new(4);
    private bool isWriting;
    private bool isClosed;

    /// <summary>Waits for a turn, which the same thread ends by <see cref="Leave"/>.</summary>
    public void Enter(bool writes, CancellationToken cancellation)
    {
        int thread = Environment.CurrentManagedThreadId;
        lock (inside)
        {
            if (!inside.Contains(thread))
            {
                Wait(thread, writes, cancellation);
                isWriting = writes;
            }
            else if (writes)
            {
                throw new InvalidOperationException(
                    $"{guarded.Name} cannot be changed from inside a call that uses them. Give that call a snapshot.");
            }

            inside.Add(thread);
        }
    }

    public void Leave()
    {
        lock (inside)
        {
            if (inside.Remove(Environment.CurrentManagedThreadId) && inside.Count == 0)
            {
                isWriting = false;
                Release();
            }
        }
    }

    /// <summary>Turns away all who wait or come later. Those inside finish undisturbed.</summary>
    public void Close()
    {
        lock (inside)
        {
            if (!isClosed)
            {
                isClosed = true;
                Release();
            }
        }
    }

    private void Wait(int thread, bool writes, CancellationToken cancellation)
    {
        waiting.Add(thread);
        try
        {
            while (!isClosed && (waiting[0] != thread || isWriting || (writes && inside.Count > 0)))
            {
                cancellation.ThrowIfCancellationRequested();
                Monitor.Wait(inside, cancellation.CanBeCanceled ? PollMilliseconds : Timeout.Infinite);
            }
        }
        finally
        {
            waiting.Remove(thread);
            WakeWaiting();
        }

        ObjectDisposedException.ThrowIf(isClosed, guarded);
    }

    private void Release()
    {
        WakeWaiting();
        if (isClosed && inside.Count == 0)
        {
            free();
        }
    }

    private void WakeWaiting()
    {
        if (waiting.Count > 0)
        {
            Monitor.PulseAll(inside);
        }
    }
}
