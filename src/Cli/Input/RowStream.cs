namespace VarSel.Cli;

/// <summary>One pass over the input in blocks, with progress, and an account of it afterwards.</summary>
internal sealed class RowStream : IDisposable
{
    private readonly Invocation call;
    private readonly BlockReader blocks;

    public RowStream(Invocation call, IReadOnlyList<string> files, ReadOptions options)
    {
        this.call = call;
        blocks = BlockReader.Open(files, options, ReadingReport.Progress(call.Terminal), call.Cancellation);
    }

    public TableReader Reader => blocks.Reader;

    /// <inheritdoc cref="BlockReader.Blocks(int?)"/>
    public IEnumerable<RowBlock> Blocks(int? blockRows = null) => blocks.Blocks(blockRows);

    /// <summary>Warns of the reader's doubts. Call it before any output is committed, as --strict stops here.</summary>
    public void Warn() => call.Warn(Reader.Description.Warnings);

    /// <summary>Says how the input was read, and warns of anything not yet warned of.</summary>
    public void Describe(Terminal terminal)
    {
        ReadingReport.Say(terminal, Reader.Description, blocks.RowsRead, Reader.Columns, blocks.Origin);
        Warn();
    }

    public void Dispose() => blocks.Dispose();
}
