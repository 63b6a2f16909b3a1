namespace VarSel.CApi;

/// <summary>What a <c>varsel_selector</c> stands for.</summary>
internal sealed class SelectorHandle(SelectionOptions options) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Selector selector = new(options);

    public int Select(Dataset data, Span<long> indices, Span<double> varianceExplained, CancellationToken cancellation)
    {
        if (!gate.TryEnter())
        {
            throw new BusyException("A selector serves one call at a time. Give each thread its own.");
        }

        try
        {
            // The picks arrive as ints in the front half of the caller's array, and are widened from the back.
            Span<int> narrow = MemoryMarshal.Cast<long, int>(indices);
            int count = selector.Select(data, narrow[..indices.Length], varianceExplained, cancellation);
            for (int t = count - 1; t >= 0; t--)
            {
                indices[t] = narrow[t];
            }

            return count;
        }
        finally
        {
            gate.Exit();
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            selector.Dispose();
        }
    }
}
