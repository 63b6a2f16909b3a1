using VarSel.Kernels;

namespace VarSel.Cli;

/// <summary>
/// This process as one rank of <c>summarize --mpi</c>. Rank 0 shares out the files and names the variables; every rank
/// accumulates its share; rank 0 receives the sum and saves it.
/// </summary>
internal static class SummaryRank
{
    /// <summary>Takes this rank's part. If it fails, it says why and ends every rank.</summary>
    /// <param name="call">The run.</param>
    /// <param name="plan">On rank 0 only: lists the files and checks the output.</param>
    /// <param name="save">On rank 0 only: saves the moments of all the files.</param>
    public static void Run(Invocation call, Func<InputFiles> plan, Action<Summary> save)
    {
        var mpi = Mpi.Start();
        try
        {
            string[] files = Broadcast(mpi, mpi.Rank == 0 ? Checked(call, plan()) : []);
            string[] owners = Broadcast(mpi, mpi.Rank == 0 ? Owners(files, mpi.Size) : []);
            string[] own = [.. files.Where((_, i) => owners[i] == $"{mpi.Rank}")];

            using InputData? data = own.Length > 0 ? new(call, new(own)) : null;
            string[] names = Broadcast(mpi, data?.Names ?? []);
            data?.Conform(names, files[0]);
            data?.Load(new() { Moments = true });

            using Summary summary = data?.Summary ?? new(names, new Moments(names.Length));
            call.Cancellation.ThrowIfCancellationRequested();
            mpi.Combine(summary.Moments);
            if (mpi.Rank == 0)
            {
                save(summary);
            }
        }
        catch (Exception error)
        {
            // The other ranks would wait for this one for ever.
            mpi.Abort(ExitCode.Report(error, call.Terminal));
            throw;
        }

        mpi.Finish();
    }

    private static IReadOnlyList<string> Checked(Invocation call, InputFiles files)
    {
        if (files.All.Contains(InputPaths.StandardInput))
        {
            throw new InputException("--mpi cannot share standard input among the ranks. Name files.");
        }

        return ReadingFlags.Read(call).Missing is MissingPolicy.Mean or MissingPolicy.DropColumns
            ? throw new InputException(
                "With --mpi no rank sees a whole column, so --missing must be error or drop-rows. "
                + "Leave columns out with --ignore.")
            : files.All;
    }

    private static string[] Owners(string[] files, int ranks) =>
        Array.ConvertAll(FileShares.Assign(Array.ConvertAll(files, FilePaths.Length), ranks), rank => $"{rank}");

    /// <summary>Gives every rank the texts of rank 0.</summary>
    private static string[] Broadcast(Mpi mpi, IReadOnlyList<string> texts)
    {
        var message = new MemoryStream();
        using var writer = new BinaryWriter(message);
        writer.Write(texts.Count);
        foreach (string text in texts)
        {
            writer.Write(text);
        }

        using var reader = new BinaryReader(new MemoryStream(mpi.Broadcast(message.ToArray())));
        return [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadString())];
    }
}
