namespace VarSel.Data;

/// <summary>Chooses the reader for a file.</summary>
internal static class FileFormats
{
    public static RowSource Open(InputFile file, ReadOptions options, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        RowSource source = file.Head(8).AsSpan().StartsWith(NpyFile.Magic)
            ? NpyFile.Open(file, options)
            : PlainCsvSource.Open(file);
        return ColumnRequest.Apply(source, options);
    }
}
