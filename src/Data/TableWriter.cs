using VarSel.Kernels;

namespace VarSel.Data;

/// <summary>
/// Writes a table as CSV or .npy, a block of rows at a time. A CSV reads back with the same names, shape and bits,
/// and a spreadsheet takes none of its names for a formula.
/// </summary>
public sealed class TableWriter : IDisposable
{
    private readonly AtomicFile? file;
    private readonly IRowEncoder encoder;
    private readonly int columns;
    private bool isClosed;

    private TableWriter(AtomicFile? file, IRowEncoder encoder, int columns)
    {
        this.file = file;
        this.encoder = encoder;
        this.columns = columns;
    }

    /// <summary>Starts a file, which appears whole on <see cref="Commit"/> or not at all.</summary>
    /// <param name="path">A name that ends in .npy, which stores no names; or in .csv, .txt or no extension.</param>
    /// <param name="names">The names of the columns.</param>
    /// <returns>The writer.</returns>
    /// <exception cref="InputException">The file cannot be written, or its extension is another.</exception>
    public static TableWriter Create(string path, IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(path);
        CheckNames(names);
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (path.Length == 0 || extension is not (".NPY" or ".CSV" or ".TXT" or ""))
        {
            throw new InputException($"Cannot write \"{path}\": give a file name that ends in .csv or .npy.");
        }

        var file = new AtomicFile(path);
        IRowEncoder encoder = extension == ".NPY"
            ? new NpyEncoder(file.Stream, names.Count)
            : new CsvEncoder(file.Stream, names);
        return new(file, encoder, names.Count);
    }

    /// <summary>Starts CSV on a stream, such as standard output. The stream is left open.</summary>
    /// <param name="stream">Where the UTF-8 text goes.</param>
    /// <param name="names">The names of the columns.</param>
    /// <returns>The writer.</returns>
    public static TableWriter CreateCsv(Stream stream, IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(stream);
        CheckNames(names);
        return new(null, new CsvEncoder(stream, names), names.Count);
    }

    /// <summary>Adds rows.</summary>
    /// <param name="block">Whole rows, one after the other.</param>
    public void Write(ReadOnlySpan<double> block)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        if (block.Length % columns != 0)
        {
            throw new InputException($"{block.Length} values are not a whole number of rows of {columns}.");
        }

        encoder.Write(block);
    }

    /// <summary>Writes out what is buffered, and puts the file in its place.</summary>
    public void Commit()
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        isClosed = true;
        encoder.Finish();
        file?.Commit();
    }

    /// <summary>Closes the writer. Without a commit, an earlier file of that name stays as it was.</summary>
    public void Dispose()
    {
        isClosed = true;
        file?.Dispose();
    }

    private static void CheckNames(IReadOnlyList<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        if (names.Count == 0)
        {
            throw new InputException("A table needs at least one column.");
        }
    }
}
