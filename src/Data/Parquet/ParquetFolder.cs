namespace VarSel.Data;

/// <summary>The folders in which Spark, Hive, Arrow and Dask keep one table as many files.</summary>
internal static class ParquetFolder
{
    /// <summary>Whether a folder's name has the form key=value.</summary>
    public static bool IsPartition(string name) => name.IndexOf('=') > 0 && name[0] is not ('.' or '_');

    /// <summary>Whether a file only records the state of the job, or repeats the footers of the parts.</summary>
    public static bool IsMarker(string name) => name is "_SUCCESS" or "_metadata" or "_common_metadata"
        || name.StartsWith("_committed_", StringComparison.Ordinal)
        || name.StartsWith("_started_", StringComparison.Ordinal);

    /// <summary>The files in a folder's partitions, at any depth, if there is Parquet among them.</summary>
    public static string[] Partitions(string folder, Func<string, IEnumerable<string>> filesOf)
    {
        if (Directory.Exists(Path.Join(folder, "_delta_log")) || Directory.Exists(Path.Join(folder, ".hoodie")))
        {
            throw new InputException(
                $"{folder} is a Delta or Hudi table, whose files include rows that were deleted or replaced. "
                + "Export it as plain Parquet.");
        }

        string[] files = [.. Below(folder, depth: 0).SelectMany(filesOf)];
        return files.Any(ParquetFile.IsAt) ? files : [];
    }

    /// <summary>The files, less the parts of no bytes that a task without rows leaves beside Parquet.</summary>
    public static string[] WithoutBlankParts(string[] files) =>
        files.FirstOrDefault(HasBytes) is { } first && ParquetFile.IsAt(first)
            ? Array.FindAll(files, HasBytes)
            : files;

    private static IEnumerable<string> Below(string folder, int depth) => Directory.EnumerateDirectories(folder)
        .Where(inner => IsPartition(Path.GetFileName(inner)))
        .SelectMany(inner => depth < Limits.Nesting ? Below(inner, depth + 1).Prepend(inner) : throw new InputException(
            $"{inner}: partitions are nested past the limit of {Limits.Nesting} levels."));

    private static bool HasBytes(string path) => FilePaths.Length(path) > 0;
}
