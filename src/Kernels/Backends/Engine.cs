namespace VarSel.Kernels;

/// <summary>
/// One owner's back end: it opens the device for each job, and falls back when an automatic choice fails.
/// </summary>
internal sealed class Engine : IDisposable
{
    /// <summary>More threads than this only queue up in the thread pool.</summary>
    private const int MostThreads = 1024;

    private Backend requested;
    private Backend? chosen;
    private Device? device;
    private string? failureNote;

    public Engine(ComputeOptions options)
    {
        if (options.Threads < 1)
        {
            throw new InputException($"The number of threads must be at least 1, not {options.Threads}.");
        }

        requested = options.Backend ?? throw new InputException("The back end must not be null.");
        int threads = Math.Min(options.Threads ?? Environment.ProcessorCount, MostThreads);
        Cpu = new Cpu((requested as SimdBackend)?.Kernels ?? SimdKernels.Widest, threads);
    }

    public Cpu Cpu { get; }

    /// <summary>The back end of the latest job.</summary>
    public string? BackendName => chosen?.Name;

    /// <summary>Why an automatic back end ran the latest job on the CPU.</summary>
    public string? Note { get; private set; }

    /// <summary>The device for a job of this size, as <see cref="Backend.Choose"/> measures it.</summary>
    public Device DeviceFor(long rows, int variables) =>
        Open(requested.Choose(rows, variables, out string? note), note);

    /// <summary>Moves to the fallback for good, if there is one. The caller then starts its job again.</summary>
    public bool TryFallBack(BackendException failure)
    {
        if (requested.Fallback is not { } fallback)
        {
            return false;
        }

        failureNote = $"The {chosen?.Name} back end failed, so the job finished on the CPU. {failure.Message}";
        requested = fallback;
        return true;
    }

    /// <summary>Adds a block of a stream to a Gram matrix, after <paramref name="earlierRows"/> others.</summary>
    public void AddGram(MatrixView rows, Centring centring, Matrix gram, long earlierRows, bool overwrite)
    {
        while (true)
        {
            try
            {
                Backend backend = requested.ChooseForBlock(
                    earlierRows + rows.Rows, rows.Rows, rows.Columns, out string? note);
                Open(backend, note).AddGram(rows, centring, gram, overwrite);
                return;
            }
            catch (BackendException failure) when (TryFallBack(failure))
            {
                Close();
            }
        }
    }

    public void Dispose()
    {
        Close();
        Cpu.Dispose();
    }

    private Device Open(Backend backend, string? note)
    {
        Note = note ?? failureNote;
        if (backend != chosen || device is null)
        {
            Close();
            chosen = backend;
            device = backend.Open(Cpu);
        }

        return device;
    }

    private void Close()
    {
        device?.Dispose();
        device = null;
    }
}
