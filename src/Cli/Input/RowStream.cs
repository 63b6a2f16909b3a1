namespace VarSel.Cli;

/// <summary>One pass over the input, which reads the next block while the caller works on the last.</summary>
internal sealed class RowStream : IDisposable
{
    private readonly CancellationTokenSource abandon;
    private readonly ProgressLine progress;
    private readonly bool readsAhead;
    private readonly bool hasLength;
    private long rowsRead;

    public RowStream(Invocation call, IReadOnlyList<string> files, ReadOptions options)
    {
        progress = call.Terminal.Progress;
        progress.Show("Opening");
        readsAhead = (options.Threads ?? Environment.ProcessorCount) > 1;
        abandon = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        Reader = TableReader.Open(files, options, abandon.Token);
        hasLength = !files.Any(FilePaths.IsPipe);
        Origin = files switch
        {
            [InputPaths.StandardInput] => "standard input",
            [string only] => only,
            [string first, ..] => $"{first} and {Wording.Count(files.Count - 1, "more file")}",
            [] => "",
        };
    }

    public TableReader Reader { get; }

    /// <summary>What messages call the input.</summary>
    public string Origin { get; }

    /// <summary>Reads the first rows into one block. It is shorter than asked for only if it holds them all.</summary>
    /// <param name="mostRows">The rows to read.</param>
    /// <param name="beforeGrowing">Told the likely number of all rows, before memory is taken for more.</param>
    public RowBlock ReadHead(long mostRows, Action<long> beforeGrowing)
    {
        int columns = Reader.Columns, step = RowBlock.UsualRows(columns), rows = 0;
        double[] cells = [];
        for (int added = 1; added > 0 && rows < mostRows; rows += added)
        {
            if (rows * columns == cells.Length)
            {
                beforeGrowing(Reader.EstimatedRows);
                long likely = Math.Min(mostRows, Math.Max(rows, Reader.EstimatedRows) + 1);
                Limits.CheckMemory(likely, columns, Origin);
                long generous = Math.Min(mostRows, Reader.Rows is null ? likely + (likely / 2) + step : likely);
                double[] larger = RowBlock.Allocate((int)Math.Min(generous, Limits.CellsInMemory() / columns), columns);
                cells.CopyTo(larger, 0);
                cells = larger;
            }

            added = Read(cells.AsSpan(rows * columns, Math.Min(step * columns, cells.Length - (rows * columns))));
        }

        return new(cells, rows, columns);
    }

    /// <summary>The remaining rows. A block lasts until the next is asked for.</summary>
    /// <param name="blockRows">The rows in a block.</param>
    /// <param name="head">Rows already read, which come first and whose array is then used again.</param>
    public IEnumerable<RowBlock> Blocks(int blockRows, RowBlock? head = null)
    {
        int columns = Reader.Columns;
        RowBlock current = head ?? Fill(null);
        double[]? spare = null;
        while (current.Rows > 0)
        {
            // A thread of its own leaves the pool to the kernels.
            double[]? target = spare;
            Task<RowBlock>? next = readsAhead
                ? Task.Factory.StartNew(() => Fill(target), TaskCreationOptions.LongRunning)
                : null;
            bool isWanted = false;
            try
            {
                yield return current;
                isWanted = true;
            }
            finally
            {
                if (!isWanted && next is not null)
                {
                    abandon.Cancel();
                    Task.WaitAny(next);
                }
            }

            spare = current.Cells;
            current = next?.GetAwaiter().GetResult() ?? Fill(spare);
        }

        RowBlock Fill(double[]? cells)
        {
            cells = cells?.Length >= blockRows * columns ? cells : RowBlock.Allocate(blockRows, columns);
            return new(cells, Read(cells.AsSpan(0, blockRows * columns)), columns);
        }
    }

    /// <summary>Says in one line how the input was read, and then each of the reader's notes.</summary>
    public void Describe(Terminal terminal, int constantVariables = 0)
    {
        TableDescription read = Reader.Description;
        string?[] facts =
        [
            read.Dialect is "" ? read.Format : $"{read.Format}: {read.Dialect}",
            read.IsTransposed ? "transposed" : null,
            read.LeftOut.Count == 0 ? null : $"{Wording.Count(read.LeftOut.Count, "column")} left out",
            read.MissingCells == 0 ? null : Wording.Count(read.MissingCells, "missing value"),
            constantVariables == 0 ? null : $"{constantVariables} constant",
        ];
        terminal.Say(
            $"Read {Display.Shape(rowsRead, Reader.Columns)} from {Origin} "
            + $"({string.Join("; ", facts.OfType<string>())}).");
        foreach (string note in read.Notes)
        {
            terminal.Note(note);
        }
    }

    public void Dispose()
    {
        Reader.Dispose();
        abandon.Dispose();
    }

    private int Read(Span<double> cells)
    {
        progress.Show($"Reading row {rowsRead + 1}", hasLength ? Reader.Progress : null);
        int rows = Reader.Read(cells);
        rowsRead += rows;
        return rows;
    }
}
