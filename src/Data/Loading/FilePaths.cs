namespace VarSel.Data;

/// <summary>What lies behind a path.</summary>
internal static class FilePaths
{
    /// <summary>A text that is the same for all the spellings of one file's path, through any symbolic links.</summary>
    public static string Identity(string path)
    {
        string resolved = Resolve(Path.GetFullPath(path == InputPaths.StandardInput ? "/dev/stdin" : path));
        return OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? resolved.ToUpperInvariant() : resolved;
    }

    /// <summary>Whether the path may be a pipe, which gives its bytes only once. Pipes have no length.</summary>
    public static bool IsPipe(string path) => Length(path) == 0;

    public static long Length(string path) =>
        path != InputPaths.StandardInput && new FileInfo(Resolve(Path.GetFullPath(path))) is { Exists: true } file
            ? file.Length
            : 0;

    private static string Resolve(string path)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var entry = new FileInfo(Path.Join(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : Resolve(entry.ResolveLinkTarget(true)!.FullName);
    }
}
