namespace VarSel.Data;

/// <summary>The lines of a file that are rows of its table, in batches; and an account of the others.</summary>
internal sealed class DataLines(LineReader reader, TextLayout layout) : IDisposable
{
    private const int LargestBatch = 1 << 16;

    private readonly LineClassifier classifier = new(layout);
    private readonly long[] skipped = new long[(int)LineKind.Prose + 1];
    private Line[] batch = new Line[16];
    private long blanksAhead;
    private Line? footer;
    private bool lastRowIsUnended;

    public long BytesTaken => reader.BytesTaken;

    /// <summary>A line of the latest batch.</summary>
    public Line this[int index] => batch[index];

    /// <summary>Takes the next rows, and returns how many: 0 only at the end. Earlier ones become invalid.</summary>
    public int NextBatch(int most)
    {
        most = Math.Min(most, LargestBatch);
        int count = 0;
        do
        {
            while (count < most && reader.TryTake(out Line line))
            {
                if (line.Number >= layout.FirstLine && line.Number <= layout.LastLine && IsRow(line))
                {
                    if (count == batch.Length)
                    {
                        Array.Resize(ref batch, 2 * count);
                    }

                    batch[count++] = line;
                }
            }
        }
        while (count == 0 && reader.Refill());

        return count;
    }

    /// <summary>Says what was skipped, once all the lines have been read.</summary>
    public void Report(List<string> notes)
    {
        Note(LineKind.Blank, "empty line", "among the data");
        Note(LineKind.Comment, "comment line", "among or below the data");
        Note(LineKind.Header, "repeat", "of the header");
        Note(LineKind.Prose, "line", $"below the data, from {footer?.Quoted}");
        if (lastRowIsUnended)
        {
            notes.Add($"The last line has no line end. If the file was cut short, give ReadOptions.SkipFooter = 1.");
        }

        void Note(LineKind kind, string noun, string place)
        {
            if (skipped[(int)kind] > 0)
            {
                notes.Add($"Skipped {Wording.Count(skipped[(int)kind], noun)} {place}.");
            }
        }
    }

    public void Dispose() => reader.Dispose();

    private bool IsRow(Line line)
    {
        LineKind kind = classifier.Classify(line.Text, followsBlank: blanksAhead > 0);
        if (kind == LineKind.Blank)
        {
            blanksAhead++;
            return false;
        }

        if (kind == LineKind.Row && footer is { } prose)
        {
            kind = !classifier.IsMostlyNumbers(line.Text) ? LineKind.Prose : throw new InputException(
                $"{layout.Place(prose.Number)}: {prose.Quoted} is not a row of data, yet more rows follow from "
                + $"{layout.LineWord} {line.Number}. Correct it, or mark where the table is with "
                + "ReadOptions.SkipLines and ReadOptions.SkipFooter (0 takes every line as a row).");
        }

        if (kind == LineKind.Row)
        {
            skipped[(int)LineKind.Blank] += blanksAhead;
            lastRowIsUnended = reader.LacksLineEnd;
        }

        footer ??= kind == LineKind.Prose ? line.Copy() : null;
        skipped[(int)kind]++;
        blanksAhead = kind == LineKind.Comment ? blanksAhead : 0;
        return kind == LineKind.Row;
    }
}
