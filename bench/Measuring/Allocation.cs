namespace VarSel.Bench;

/// <summary>The bytes that one call allocates on all threads, whether or not it frees them again.</summary>
internal readonly record struct Allocation(long Managed, long Native)
{
    /// <summary>The least of some warm calls, since the runtime now and then allocates for itself.</summary>
    public static Allocation Of(Action work, int calls = 3)
    {
        Allocation[] each = [.. Enumerable.Range(0, calls).Select(_ => Once(work))];
        return new(each.Min(call => call.Managed), each.Min(call => call.Native));
    }

    private static Allocation Once(Action work)
    {
        long managed = GC.GetTotalAllocatedBytes(precise: true), native = NativeBuffer.TotalAllocatedBytes;
        work();
        return new(GC.GetTotalAllocatedBytes(precise: true) - managed, NativeBuffer.TotalAllocatedBytes - native);
    }
}
