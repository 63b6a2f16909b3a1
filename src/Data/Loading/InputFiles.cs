namespace VarSel.Data;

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

    /// <summary>What messages call the tables.</summary>
    public string Origin => OriginOf(Tables);

    public static string OriginOf(List<string> files) => files switch
    {
        [InputPaths.StandardInput] => "standard input",
        [string only] => only,
        [string first, ..] => $"{first} and {Wording.Count(files.Count - 1, "more file")}",
        [] => "",
    };

    /// <summary>Merges the summaries, holding two in memory at most. Null if there are none.</summary>
    public Summary? MergeSummaries(
        MomentsOptions options, IProgress<LoadProgress>? progress, CancellationToken cancellation)
    {
        Summary? merged = null;
        try
        {
            for (int i = 0; i < Summaries.Count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                progress?.Report(new(merged?.Moments.Rows ?? 0, (double)i / Summaries.Count));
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
