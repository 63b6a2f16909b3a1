using System.Diagnostics;

namespace VarSel.Cli;

/// <summary>
/// The input of an analysis. Opening it gives the names; <see cref="Load"/> then turns tall data into moments, with the
/// one Gram product that every later step shares, and keeps wide or small data, or a covariance matrix, as it is.
/// </summary>
internal sealed class InputData : IDisposable
{
    /// <summary>With more folds than this, rows in memory are smaller than a Gram matrix for each fold.</summary>
    private const int FewFolds = 10;

    private readonly Invocation call;
    private readonly InputFiles files;
    private readonly MomentsOptions computing;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private ReadOptions reading;
    private RowStream? stream;
    private FoldMoments? folds;

    public InputData(Invocation call, InputFiles files)
    {
        this.call = call;
        this.files = files;
        reading = ReadingFlags.Read(call);
        computing = ComputeFlags.Read(call);
        IsCovariance = call.Has(AnalysisFlags.Covariance);
        if (IsCovariance && (files.Summaries.Count > 0 || files.Tables.Count > 1))
        {
            throw new InputException("--covariance takes one file that holds a square matrix, and no summary.");
        }

        try
        {
            Summary = files.MergeSummaries(call, computing);
            stream = files.Tables.Count > 0 ? new(call, files.Tables, reading) : null;
            Names = Summary?.Names ?? stream!.Reader.Names;
            Conform(Names, "the summary");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<string> Names { get; private set; }

    public bool IsCovariance { get; }

    /// <summary>The moments, unless the data is wide, small or a covariance matrix.</summary>
    public Summary? Summary { get; private set; }

    /// <summary>All the rows, if they are in memory.</summary>
    public RowBlock? Table { get; private set; }

    /// <summary>The moments of each fold; null if the folds are to be cut from <see cref="Table"/>.</summary>
    public IReadOnlyList<Moments>? Folds => folds?.Folds;

    /// <summary>The number of observations; 0 for a covariance matrix, which does not say.</summary>
    public long Rows => IsCovariance ? 0 : Summary?.Moments.Rows ?? Table!.Rows;

    public Dataset Dataset => IsCovariance ? Dataset.FromCovariance(Table!.View)
        : Summary is { } summary ? (Dataset)summary.Moments
        : Table!.View;

    /// <summary>The back end that multiplied the rows, if that has happened.</summary>
    public string? BackendName => Multiplier?.BackendName;

    /// <summary>The time to open and load, with the Gram product that runs alongside.</summary>
    public double ReadSeconds => clock.Elapsed.TotalSeconds;

    private Moments? Multiplier => Folds?[^1] ?? Summary?.Moments;

    /// <summary>Before loading, adopts variables settled elsewhere. Tables may have them in any order.</summary>
    public void Conform(IReadOnlyList<string> names, string owner)
    {
        if (stream is { Reader.Names: var own } && !own.SequenceEqual(names))
        {
            bool isShuffled = own.Order(StringComparer.Ordinal).SequenceEqual(names.Order(StringComparer.Ordinal));
            if (!isShuffled || files.Tables.Any(FilePaths.IsPipe))
            {
                throw Mismatch(stream.Origin, own);
            }

            stream.Dispose();
            reading = reading with { Columns = names };
            stream = new(call, files.Tables, reading);
        }

        Names = Summary is null || Summary.Names.SequenceEqual(names)
            ? names
            : throw Mismatch(files.Summaries[0], Summary.Names);

        InputException Mismatch(string origin, IReadOnlyList<string> found)
        {
            int same = found.Zip(names).TakeWhile(pair => pair.First == pair.Second).Count();
            string difference = found.Count != names.Count
                ? $"there are {found.Count}, not {names.Count}"
                : $"variable {same + 1} is {Wording.Quote(found[same])}, not {Wording.Quote(names[same])}";
            return new(
                $"The variables of {origin} are not those of {owner}: {difference}. Only the same can be merged.");
        }
    }

    public void Load(Demand demand)
    {
        if (Summary is { } merged)
        {
            call.Terminal.Say(
                $"Read the moments of {Display.Shape(merged.Moments.Rows, Names.Count)} from "
                + (files.Summaries is [string only] ? $"{only}." : $"{files.Summaries.Count} summaries."));
            demand = demand with { Moments = true };
            demand.RequireMemory(0, Names.Count, 0);
        }

        if (stream is not null)
        {
            LoadTables(demand with { AllRows = demand.AllRows || IsCovariance });
            stream.Describe(call.Terminal, Enumerable.Range(0, Names.Count).Count(IsConstant));
        }

        call.Terminal.Note(Multiplier?.BackendNote);
        clock.Stop();
    }

    /// <summary>Says why a selection was not on a GPU, unless loading has said so already.</summary>
    public void NoteBackend(Selection selection) =>
        call.Terminal.Note(selection.BackendNote == Multiplier?.BackendNote ? null : selection.BackendNote);

    /// <summary>The rows once more, after a load that demanded a second pass.</summary>
    public IEnumerable<RowBlock> ReadAgain() => Table is null ? Reopen(RowBlock.UsualRows(Names.Count), Rows) : [Table];

    public void Dispose()
    {
        stream?.Dispose();
        folds?.Dispose();
        Summary?.Dispose();
    }

    private void LoadTables(Demand demand)
    {
        int variables = Names.Count, blockRows = Demand.BlockRows(variables);
        long headRows = demand.HeadRows(variables, files.Tables.Any(FilePaths.IsPipe));
        RowBlock head = stream!.ReadHead(headRows, rows => demand.RequireMemory(rows, variables, headRows));
        Table = head.Rows < headRows ? head : null;
        if (IsCovariance || (Table is not null && demand.PassesRows(head.Rows, variables)))
        {
            RequireRowsForFolds(demand, head.Rows);
            return;
        }

        demand.RequireMemory(stream.Reader.EstimatedRows, variables, headRows);
        IEnumerable<RowBlock> blocks = Table is null ? stream.Blocks(blockRows, head) : [head];
        long? rows = stream.Reader.Rows;
        if (demand.RowCount && rows is null)
        {
            rows = blocks.Sum(block => (long)block.Rows);
            blocks = Reopen(blockRows, rows.Value);
        }

        RequireRowsForFolds(demand, rows);
        Summary ??= new(Names, new Moments(variables, computing));
        if (demand.Folds > 0 && (Table is null || demand.Folds <= FewFolds))
        {
            folds = new(demand.Folds, demand.Layout, rows ?? 0, variables, computing);
        }

        Accumulate(blocks);
    }

    private void Accumulate(IEnumerable<RowBlock> blocks)
    {
        foreach (RowBlock block in blocks)
        {
            if (folds is null)
            {
                Summary!.Moments.Add(block.View, call.Cancellation);
            }
            else
            {
                folds.Add(block.View, call.Cancellation);
            }
        }

        foreach (Moments fold in Folds ?? [])
        {
            Summary!.Moments.Merge(fold);
        }
    }

    private IEnumerable<RowBlock> Reopen(int blockRows, long expectedRows)
    {
        using var again = new RowStream(call, files.Tables, reading);
        foreach (RowBlock block in again.Reader.Names.SequenceEqual(Names) ? again.Blocks(blockRows) : [])
        {
            yield return block;
        }

        if (again.Reader.Rows != expectedRows || !again.Reader.Names.SequenceEqual(Names))
        {
            throw new InputException($"{again.Origin} changed while it was being read. Run on a copy.");
        }
    }

    private static void RequireRowsForFolds(Demand demand, long? rows)
    {
        if (demand.Folds > rows)
        {
            throw new InputException($"--validate {demand.Folds} needs a row for each fold, but there are {rows}.");
        }
    }

    private bool IsConstant(int column)
    {
        if (Summary is not null || IsCovariance)
        {
            return Summary?.Moments.Gram[column, column] == 0;
        }

        MatrixView rows = Table!.View;
        int row = 1;
        while (row < rows.Rows && rows[row, column] == rows[0, column])
        {
            row++;
        }

        return row == rows.Rows;
    }
}
