namespace VarSel.Tests;

internal static class Allocation
{
    public const int Calls = 4;

    /// <summary>
    /// The managed bytes that warm work allocates on this thread: the least of a few calls, because a collection
    /// that another test starts can disturb the count.
    /// </summary>
    public static long Of(Action work) => Enumerable.Range(0, Calls).Min(_ =>
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    });
}
