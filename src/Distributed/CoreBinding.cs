using System.Numerics;
using System.Runtime.InteropServices;

namespace VarSel.Distributed;

/// <summary>Notices a launcher that has bound a rank to fewer processors than are its due.</summary>
internal static partial class CoreBinding
{
    /// <summary>Room for 8192 processors, the most that Linux is built for.</summary>
    private const int MaskWords = 128;

    public static DataWarning? Check(int rank, int localRanks, int? threads)
    {
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        int bound = CountAllowed();
        int due = Math.Min(threads ?? int.MaxValue, Mpi.Number("SLURM_CPUS_PER_TASK") ?? CountPermitted() / localRanks);
        return bound == 0 || bound >= due ? null : new(
            "bound-rank",
            $"Rank {rank} is bound to {Wording.Count(bound, "processor")}, but could use {due}. Give mpiexec "
            + $"--bind-to none, or srun --cpus-per-task={due}.");
    }

    /// <summary>A thread that asks for every processor gets those of its container or job, however bound.</summary>
    private static int CountPermitted()
    {
        int permitted = 0;
        var probe = new Thread(() =>
        {
            ulong[] all = [.. Enumerable.Repeat(ulong.MaxValue, MaskWords)];
            permitted = SetAffinity(0, MaskWords * sizeof(ulong), all) == 0 ? CountAllowed() : 0;
        });
        probe.Start();
        probe.Join();
        return permitted;
    }

    /// <summary>The processors on which the calling thread may run; 0 if the system does not say.</summary>
    private static int CountAllowed()
    {
        ulong[] mask = new ulong[MaskWords];
        return GetAffinity(0, MaskWords * sizeof(ulong), mask) == 0 ? mask.Sum(BitOperations.PopCount) : 0;
    }

    [LibraryImport("libc", EntryPoint = "sched_getaffinity")]
    private static partial int GetAffinity(int thread, nuint bytes, Span<ulong> mask);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity")]
    private static partial int SetAffinity(int thread, nuint bytes, ReadOnlySpan<ulong> mask);
}
