namespace VarSel.Gpu;

/// <summary>Host memory that the device reads by itself, and that only ever grows. Its queue frees it.</summary>
internal sealed class PinnedBuffer(DeviceQueue queue)
{
    private nint address;
    private long capacity;

    /// <summary>Room for this many bytes, with undefined contents.</summary>
    public nint Reserve(long bytes)
    {
        if (bytes > capacity)
        {
            queue.FreePinned(address);
            (address, capacity) = (0, 0);
            (address, capacity) = (queue.AllocatePinned(bytes), bytes);
        }

        return address;
    }
}
