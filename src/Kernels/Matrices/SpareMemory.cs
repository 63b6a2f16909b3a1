using System.Runtime.InteropServices;

namespace VarSel.Kernels;

/// <summary>
/// Freed blocks, kept for a second at most for the next call that needs the same size. Memory fresh from
/// the system must be mapped and cleared page by page, which takes a sixth of a screened selection's time.
/// </summary>
internal static unsafe class SpareMemory
{
    private const long SmallestBytes = 64 << 10;
    private const int LifeMilliseconds = 1000;

    private static readonly long MostBytes = Math.Min(128 << 20, MachineMemory.Bytes / 32);
    private static readonly List<(nint Address, long Bytes)> Blocks = new(64);
    private static readonly Timer Expiry = NewTimer();
    private static long heldBytes;

    /// <summary>A block of just this size, or null.</summary>
    public static void* Take(long bytes)
    {
        if (bytes < SmallestBytes)
        {
            return null;
        }

        lock (Blocks)
        {
            for (int i = Blocks.Count - 1; i >= 0; i--)
            {
                if (Blocks[i].Bytes == bytes)
                {
                    return Remove(i);
                }
            }

            // A large job of another size has begun, and should not find its peak raised.
            Trim(bytes > MostBytes / 4 ? 0 : MostBytes);
            return null;
        }
    }

    /// <summary>Frees a block, now or soon.</summary>
    public static void Free(void* block, long bytes)
    {
        if (bytes < SmallestBytes || bytes > MostBytes)
        {
            NativeMemory.AlignedFree(block);
            return;
        }

        lock (Blocks)
        {
            Trim(MostBytes - bytes);
            Blocks.Add(((nint)block, bytes));
            heldBytes += bytes;
            if (Blocks.Count == 1)
            {
                Expiry.Change(LifeMilliseconds, Timeout.Infinite);
            }
        }
    }

    private static Timer NewTimer()
    {
        using AsyncFlowControl flow = ExecutionContext.SuppressFlow();
        return new(_ =>
        {
            lock (Blocks)
            {
                Trim(0);
            }
        });
    }

    private static void Trim(long bytes)
    {
        while (heldBytes > bytes)
        {
            NativeMemory.AlignedFree(Remove(0));
        }
    }

    private static void* Remove(int index)
    {
        (nint address, long bytes) = Blocks[index];
        Blocks.RemoveAt(index);
        heldBytes -= bytes;
        return (void*)address;
    }
}
