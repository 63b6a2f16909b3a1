namespace VarSel.Data;

/// <summary>
/// Finds the header and the first row in a sample. It starts from the first sound row and works upwards: over what
/// may be damaged rows, then over markers and units to the names. What remains above is preamble.
/// </summary>
internal sealed class TableStart
{
    // Names may have units, a rule and a marker between them and the data.
    private const int FarthestHeader = 4;

    private readonly List<SampleLine> lines;
    private readonly TextSample sample;
    private readonly SampleOutline outline;
    private readonly RowShape shape;
    private readonly ReadOptions options;
    private readonly Findings findings;
    private int first;

    public TableStart(TextSample sample, RowShape shape, bool hasComments, ReadOptions options, Findings findings)
    {
        lines = sample.Lines;
        outline = new(lines, shape, hasComments);
        this.sample = sample;
        this.shape = shape;
        this.options = options;
        this.findings = findings;

        int sound = outline.FirstSoundRow();
        first = options.SkipLines is null ? outline.Climb(sound) : SkipNames(lines[sound]);
        Header = options.Header == false ? null : FindHeader(sound);
        if (Header is null && options.Header == true)
        {
            throw new InputException(
                $"{Place(lines[first])}: found no header that fits this row. Point to it with ReadOptions.SkipLines.");
        }

        NoteSkipped();
    }

    public SampleLine? Header { get; }

    /// <summary>Whether the header has no field for the first column.</summary>
    public bool IsHeaderShort => Header is not null && outline.IsShort(Header);

    public SampleLine? Units { get; private set; }

    /// <summary>The line at which rows begin.</summary>
    public long FirstLine => first < lines.Count ? lines[first].Line.Number : lines[^1].Line.Number + 1;

    private string Place(SampleLine line) => $"{findings.Origin}, line {line.Line.Number}";

    /// <summary>After --skip-lines nothing is preamble: only names and units can stand above the rows.</summary>
    private int SkipNames(SampleLine sound) => lines.FindIndex(
        line => line == sound || (!outline.IsComment(line) && (options.Header == false || shape.MayBeRow(line))));

    private SampleLine? FindHeader(int sound)
    {
        List<SampleLine> candidates = NamesAbove();
        if (IsNumericHeader(first, hasRival: candidates.Count > 0))
        {
            return StartBelow(first);
        }

        if (sound != first && IsNumericHeader(sound, hasRival: true))
        {
            return StartBelow(sound);
        }

        if (candidates.Count == 0)
        {
            return CommentedNames() ?? RefuseMisfit();
        }

        int chosen = options.SkipLines is null ? 0 : candidates.Count - 1;
        while (chosen + 1 < candidates.Count
            && (candidates[chosen].IsUnits || candidates[chosen + 1].Filled > candidates[chosen].Filled + 1))
        {
            chosen++;
        }

        Units = chosen > 0 ? candidates[chosen - 1] : null;
        return candidates[chosen];
    }

    private SampleLine StartBelow(int header)
    {
        first = header + 1;
        while (first < lines.Count && !shape.MayBeRow(lines[first]) && lines[first].IsUnits)
        {
            first++;
        }

        return lines[header];
    }

    /// <summary>The lines above the rows that could be their names, the nearest first.</summary>
    private List<SampleLine> NamesAbove()
    {
        List<SampleLine> names = [];
        for (int index = first, seen = 0; seen < FarthestHeader && (index = outline.Above(index)) >= 0; seen++)
        {
            if (outline.IsNames(lines[index]))
            {
                names.Add(lines[index]);
            }
            else if (lines[index].Numbers > 0 || (names.Count > 0 && options.SkipLines is null))
            {
                break;
            }
        }

        return names;
    }

    /// <summary>Whether a line of numbers is the header. With names or rows above it, that takes more proof.</summary>
    private bool IsNumericHeader(int index, bool hasRival)
    {
        SampleLine line = lines[index];
        if (!outline.Fits(line))
        {
            return false;
        }

        var judge = new NumericHeader(line, outline.RowsBelow(index), shape);
        if (judge.IsSpelledAsNames || HasRequestedNames(line))
        {
            return true;
        }

        if (!hasRival)
        {
            return options.Header == true || judge.HasCorner || judge.HasNames || Guess(judge, line);
        }

        bool runsLikeAxis = judge.RunsLikeAxis;
        if (runsLikeAxis && !judge.HasCorner && line.Numbers >= Trend.ShortestAxis)
        {
            findings.Notes.Add(
                $"Line {line.Line.Number} runs like an axis, but was read as data. If it holds the names, give "
                + $"ReadOptions.SkipLines = {line.Line.Number - 1}, ReadOptions.Header = true.");
        }

        return runsLikeAxis && judge.HasCorner;
    }

    private bool Guess(NumericHeader judge, SampleLine line)
    {
        long number = line.Line.Number;
        if (judge.RunsLikeAxis)
        {
            findings.Notes.Add(
                $"Took the numbers in line {number} as names. If they are data, give ReadOptions.Header = false.");
            return true;
        }

        // On a live pipe the next line will tell, and the error only asks for it.
        if (judge.IsSuspect || (sample.IsLive && judge.IsPlausible && line == lines[^1] && options.Columns is null))
        {
            throw new InputException(
                $"{Place(line)}: {line.Line.Quoted} is unlike the rows below it, and may be names or data. "
                + "Give ReadOptions.Header = true or ReadOptions.Header = false.");
        }

        if (judge.IsPlausible && line.Numbers == line.Width)
        {
            findings.Notes.Add($"Took line {number} as data. If it holds names, give ReadOptions.Header = true.");
        }

        return false;
    }

    private bool HasRequestedNames(SampleLine line) => options.Columns is not null
        && ColumnRequest.IsAmong([.. Enumerable.Range(0, line.Count).Select(line.Text)], options);

    /// <summary>The names in a comment just above the rows, where numpy.savetxt puts them.</summary>
    private SampleLine? CommentedNames()
    {
        if (first == 0 || !outline.IsComment(lines[first - 1]))
        {
            return null;
        }

        // A mark alone in its field is the name of an index column.
        Line comment = lines[first - 1].Line;
        int marks = comment.Length - comment.Text.TrimStart("#%/ "u8).Length;
        SampleLine names = marks == comment.Length || comment.Text[marks] == sample.Separator
            ? lines[first - 1]
            : sample.Split(comment with { Start = comment.Start + marks, Length = comment.Length - marks });
        bool isAxis = new NumericHeader(names, outline.RowsBelow(first - 1), shape).RunsLikeAxis;
        return outline.IsNames(names) || (isAxis && shape.IsCoveredBy(names)) ? names : null;
    }

    /// <summary>Names that do not match the rows are no title to skip: they mean lost or split fields.</summary>
    private SampleLine? RefuseMisfit()
    {
        SampleLine? above = outline.Above(first) is >= 0 and int index ? lines[index] : null;
        if (above is { Numbers: 0, Width: > 1 and int width } && sample.Separator != Fields.Blanks
            && width != shape.Width && 2 * width >= shape.Width && width <= 2 * shape.Width)
        {
            throw new InputException(
                $"{Place(above)} has {width} names, but the rows below it have {Wording.Count(shape.Width, "field")}. "
                + "Correct it, check ReadOptions.Separator and ReadOptions.DecimalMark, "
                + "or give ReadOptions.Header = false to pass over it.");
        }

        return null;
    }

    private void NoteSkipped()
    {
        List<SampleLine> skipped = lines[..first].FindAll(line => line.Line.Number != Header?.Line.Number);
        long headerLine = Header?.Line.Number ?? long.MaxValue;
        int above = skipped.FindAll(line => line.Line.Number < headerLine).Count;
        if (above > 0)
        {
            // No line is quoted, so that the files of a folder share one note.
            findings.Notes.Add($"Skipped {Wording.Count(above, "line")} above the table.");
        }

        foreach (SampleLine line in skipped.Skip(above).Take(FarthestHeader))
        {
            findings.Notes.Add($"Skipped line {line.Line.Number} below the header: {line.Line.Quoted}.");
        }

        if (skipped.Count - above - FarthestHeader is > 0 and int more)
        {
            findings.Notes.Add($"Skipped {Wording.Count(more, "further line")} below the header.");
        }
    }
}
