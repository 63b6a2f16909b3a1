namespace VarSel.Distributed;

/// <summary>Shares files among ranks so that each has about as many bytes.</summary>
internal static class FileShares
{
    /// <summary>
    /// Gives each file, the largest first, to the rank that has least: within 4/3 of the best sharing (Graham 1969).
    /// </summary>
    /// <returns>The rank of each file. The first file, which names the variables, is on rank 0.</returns>
    public static int[] Assign(IReadOnlyList<long> sizes, int ranks)
    {
        int[] owners = new int[sizes.Count];
        var loads = new PriorityQueue<int, (long Bytes, int Rank)>();
        loads.EnqueueRange(Enumerable.Range(0, ranks).Select(rank => (rank, (0L, rank))));
        foreach (int file in Enumerable.Range(0, sizes.Count).OrderByDescending(file => sizes[file]))
        {
            loads.TryDequeue(out owners[file], out (long Bytes, int Rank) load);
            loads.Enqueue(load.Rank, load with { Bytes = load.Bytes + sizes[file] });
        }

        int first = owners[0];
        return Array.ConvertAll(owners, rank => rank == first ? 0 : rank == 0 ? first : rank);
    }
}
