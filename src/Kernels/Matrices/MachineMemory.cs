namespace VarSel.Kernels;

/// <summary>The memory that this process may fill.</summary>
internal static class MachineMemory
{
    /// <summary>The share of a container's memory that .NET gives the managed heap, unless told otherwise.</summary>
    private const double HeapShare = 0.75;

    /// <summary>
    /// All the memory of the machine or the container, since the matrices are not on the managed heap. A heap limit
    /// that someone has chosen is taken as the limit of the whole process.
    /// </summary>
    public static long Bytes { get; } = Measure();

    private static long Measure()
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        long heap = memory.TotalAvailableMemoryBytes;

        // The runtime tells the size of the container only through the load, 90% to 97% of it, that it calls high.
        double highLoad = memory.HighMemoryLoadThresholdBytes / (heap / HeapShare);
        return highLoad is > 0.895 and < 0.975 ? (long)(heap / HeapShare) : heap;
    }
}
