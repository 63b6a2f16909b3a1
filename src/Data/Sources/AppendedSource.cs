namespace VarSel.Data;

/// <summary>Several files, one below the other. Each is opened in its turn, and must agree with the first.</summary>
internal sealed class AppendedSource : RowSource
{
    private const int MostNotes = 20;

    private readonly InputFile[] files;
    private readonly ReadOptions options;
    private readonly CancellationToken cancellation;
    private readonly long totalBytes;
    private RowSource current;
    private int index;
    private long rowsBefore;
    private long rowsOfCurrent;
    private long bytesOpened;

    private AppendedSource(RowSource first, InputFile[] files, ReadOptions options, CancellationToken cancellation)
        : base(first.Names, first.Findings)
    {
        this.files = files;
        this.options = options;
        this.cancellation = cancellation;
        LabelNames = first.LabelNames;
        current = first;
        totalBytes = files.Sum(file => file.Length);
        bytesOpened = files[0].Length;
    }

    public override string[] LabelNames { get; }

    public override long EstimatedRows =>
        (long)((rowsBefore + current.EstimatedRows) * ((totalBytes + 1.0) / (bytesOpened + 1.0)));

    public static RowSource Open(InputFile[] files, ReadOptions options, CancellationToken cancellation)
    {
        RowSource first = OpenOne(files[0], options, cancellation);
        if (files.Length == 1)
        {
            return first;
        }

        // The first file settles which of the two lists of columns is read.
        ReadOptions later = options.Columns is null
            ? options
            : options with { Columns = first.Names, PreferredColumns = null };
        return new AppendedSource(first, files, later, cancellation);
    }

    public override int Read(Span<double> block)
    {
        int rows;
        while ((rows = current.Read(block)) == 0 && index < files.Length)
        {
            KeepNotes(current.Findings);
            if (++index == files.Length)
            {
                break;
            }

            current.Dispose();
            files[index - 1].Release();
            current = OpenOne(files[index], options, cancellation);
            current = Align(current);
            rowsBefore += rowsOfCurrent;
            rowsOfCurrent = 0;
            bytesOpened += files[index].Length;
        }

        rowsOfCurrent += rows;
        return rows;
    }

    public override string Label(int row, int label) => current.Label(row, label);

    public override string Place(int row) => current.Place(row);

    public override string Locate(int row, int column) => current.Locate(row, column);

    public override void Dispose() => current.Dispose();

    private static LabelledSource OpenOne(InputFile file, ReadOptions options, CancellationToken cancellation)
    {
        RowSource source = options.Live
            ? LiveText.Open(file, options, cancellation)
            : FileFormats.Open(file, options, cancellation);
        return Ownership.Pass(source, () => options.Names is null || source.Findings.NamesApplied
            ? new LabelledSource(source, file.Name, options)
            : throw new InputException($"ReadOptions.Names: there is no file {Wording.Quote(options.Names)}."));
    }

    private RowSource Align(RowSource next)
    {
        if (!next.LabelNames.SequenceEqual(LabelNames))
        {
            throw new InputException(
                $"{next.Findings.Origin} identifies its rows by {Wording.QuoteAll(next.LabelNames)}, and "
                + $"{Findings.Origin} by {Wording.QuoteAll(LabelNames)}. List these columns by name.");
        }

        if (next.Names.AsSpan().SequenceEqual(Names))
        {
            return next;
        }

        int[] columns = ColumnRequest.Locate(Names, new NameIndex(next.Names));
        int absent = Array.IndexOf(columns, -1);
        if (options.AllowAbsentColumns && options.Columns is not null)
        {
            return ProjectedSource.Of(next, columns, Names);
        }

        if (absent < 0 && next.Columns == Columns && columns.Distinct().Count() == Columns)
        {
            next.Findings.Notes.Add("The columns were matched to those of the first file by name.");
            return ProjectedSource.Of(next, columns, Names);
        }

        string difference = absent >= 0
            ? $"it lacks {Wording.Quote(Names[absent])}"
            : $"it also has {Wording.QuoteAll(next.Names.Except(Names))}";
        throw new InputException(
            $"{next.Findings.Origin} does not have the variables of {Findings.Origin}: {difference} "
            + $"({next.Columns} from {Wording.Quote(next.Names[0])} against {Columns} from {Wording.Quote(Names[0])}). "
            + "Read the files apart, or make them agree with ReadOptions.Ignore or ReadOptions.Keep.");
    }

    /// <summary>A thousand files of one instrument give the same notes, so only what is new is kept.</summary>
    private void KeepNotes(Findings later)
    {
        foreach (string note in later.Notes.Except(Findings.Notes).ToArray())
        {
            if (Findings.Notes.Count <= MostNotes)
            {
                bool isLast = Findings.Notes.Count == MostNotes;
                Findings.Notes.Add(isLast ? "More files have notes: inspect them singly." : $"{later.Origin}: {note}");
            }
        }

        Findings.LeftOut.AddRange([.. later.LeftOut.ExceptBy(Findings.LeftOut.Select(c => c.Name), c => c.Name)]);
    }
}
