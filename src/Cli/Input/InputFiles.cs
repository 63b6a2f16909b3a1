namespace VarSel.Cli;

/// <summary>The files that the user named, with folders opened up, sorted into tables and summaries.</summary>
internal sealed class InputFiles
{
    public const string SummaryExtension = ".vsum";

    public InputFiles(IEnumerable<string> paths)
    {
        All = InputPaths.Expand(paths);
        foreach (string path in All)
        {
            (IsSummary(path) ? Summaries : Tables).Add(path);
        }
    }

    public IReadOnlyList<string> All { get; }

    public List<string> Tables { get; } = [];

    public List<string> Summaries { get; } = [];

    public static InputFiles Of(Invocation call)
    {
        var files = new InputFiles(call.Get(ReadingFlags.Files));
        if (files.Tables.Count == 0)
        {
            call.Refuse("has no effect on a summary. Give it to summarize, with the rows.", ReadingFlags.All);
        }

        return files;
    }

    /// <summary>Refuses summaries and covariances, for a command or an option that needs the rows themselves.</summary>
    public void RequireRows(Invocation call, string user)
    {
        call.Refuse($"gives no rows, which {user} needs.", AnalysisFlags.Covariance);
        if (Summaries.Count > 0)
        {
            throw new InputException(
                $"{user} needs rows, but {Summaries[0]} is a summary, which keeps none. Name the files it came from.");
        }
    }

    /// <summary>Merges the summaries, holding two in memory at most. Null if there are none.</summary>
    public Summary? MergeSummaries(Invocation call, MomentsOptions options)
    {
        Summary? merged = null;
        try
        {
            for (int i = 0; i < Summaries.Count; i++)
            {
                call.Cancellation.ThrowIfCancellationRequested();
                call.Terminal.Progress.Show("Merging summaries", (double)i / Summaries.Count);
                if (merged is null)
                {
                    merged = Summary.Load(Summaries[i], options);
                    continue;
                }

                using var next = Summary.Load(Summaries[i], options);
                merged.Merge(next);
            }

            return merged;
        }
        catch
        {
            merged?.Dispose();
            throw;
        }
    }

    private static bool IsSummary(string path) =>
        path.EndsWith(SummaryExtension, StringComparison.OrdinalIgnoreCase)
        || (!FilePaths.IsPipe(path) && HasSignature(path));

    private static bool HasSignature(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            byte[] start = new byte[SummaryFormat.Signature.Length];
            return RandomAccess.Read(file, start, 0) == start.Length && SummaryFormat.Signature.SequenceEqual(start);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The table reader will meet the same failure, and say what it is.
            return false;
        }
    }
}
