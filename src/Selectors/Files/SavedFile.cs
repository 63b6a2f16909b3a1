namespace VarSel;

/// <summary>Opens a model or a summary that the user named, with an error that they can act on.</summary>
internal static class SavedFile
{
    public static FileStream Open(string path)
    {
        try
        {
            return File.OpenRead(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string reason = Directory.Exists(path)
                ? "it is a folder"
                : File.Exists(path) ? error.Message : "no such file";
            throw new InputException($"Cannot read {path}: {reason.TrimEnd('.')}.", error);
        }
    }
}
