namespace VarSel.Kernels;

/// <summary>
/// A file that is written whole or not at all: bytes go to a temporary file beside the target, which replaces it on
/// <see cref="Commit"/>. Disposing without a commit leaves the target as it was.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string target;
    private readonly string temporary;

    public AtomicFile(string path)
    {
        var file = new FileInfo(path);
        target = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
        string folder = Path.GetDirectoryName(target) ?? target;
        if (Directory.Exists(target))
        {
            throw new InputException($"Cannot write {path}: it is a folder. Name a file.");
        }

        if (!Directory.Exists(folder))
        {
            throw new InputException($"Cannot write {path}: the folder {folder} does not exist.");
        }

        // A rename would put a plain file in the place of the device.
        if (folder == "/dev" || target.StartsWith("/proc/", StringComparison.Ordinal))
        {
            throw new InputException($"Cannot write {path}: it is a device. Name a file.");
        }

        temporary = Path.Combine(folder, $".varsel-{Path.GetRandomFileName()}.tmp");
        try
        {
            Stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException($"Cannot write {path}: no permission to write in {folder}.", error);
        }
    }

    /// <summary>The seekable stream to write to. This object closes it.</summary>
    public FileStream Stream { get; }

    /// <summary>Puts the bytes on the disk and the file in its place.</summary>
    public void Commit()
    {
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
        }

        File.Move(temporary, target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
