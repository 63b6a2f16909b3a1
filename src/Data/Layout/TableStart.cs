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
    private readonly RowShape shape;
    private readonly ReadOptions options;
    private readonly Findings findings;
    private readonly bool hasComments;
    private int first;

    public TableStart(TextSample sample, RowShape shape, bool hasComments, ReadOptions options, Findings findings)
    {
        lines = sample.Lines;
        this.sample = sample;
        this.shape = shape;
        this.hasComments = hasComments;
        this.options = options;
        this.findings = findings;

        int sound = lines.FindIndex(line => !IsComment(line) && shape.IsRow(line));
        sound = sound >= 0 ? sound : lines.FindIndex(line => line.Count == shape.Count && line.Numbers > 0);
        first = options.SkipLines is null ? Climb(sound) : SkipNames(sound);
        if (options.Header != false)
        {
            Header = FindHeader(sound);
        }

        if (Header is null && options.Header == true)
        {
            throw new InputException($"{Place(first)}: found no header above this row. Point to it with --skip-lines.");
        }

        NoteSkipped();
    }

    public SampleLine? Header { get; }

    public SampleLine? Units { get; private set; }

    /// <summary>The line at which rows begin.</summary>
    public long FirstLine => first < lines.Count ? lines[first].Line.Number : lines[^1].Line.Number + 1;

    /// <summary>Whether a header lacks a field for the row labels, as R writes it.</summary>
    public bool IsShort(SampleLine header)
    {
        if (header.Count >= shape.Count || header.Width != shape.Width - 1)
        {
            return false;
        }

        List<SampleLine> rows = RowsBelow(first - 1).FindAll(row => row != header);
        Trend labels = SampleLine.TrendDown(rows, 0);
        return !shape.IsNumeric[0] || (rows.Count > 0 && rows[0][0].IsQuoted && !rows[0][1].IsQuoted)
            || (shape.Count > 2 && (labels.IsCounter || labels.IsAxis));
    }

    private bool IsComment(SampleLine line) => hasComments && line.IsComment;

    private string Place(int index) => $"{findings.Origin}, line {lines[index].Line.Number}";

    private List<SampleLine> RowsBelow(int index) =>
        [.. lines.Skip(index + 1).Where(line => !IsComment(line) && shape.IsRow(line))];

    /// <summary>The nearest line above that is not a comment, or -1.</summary>
    private int Above(int index) => index <= 0 ? -1 : lines.FindLastIndex(index - 1, line => !IsComment(line));

    private int Climb(int index)
    {
        while (Above(index) is >= 0 and int above
            && ((shape.MayBeRow(lines[above]) && !IsSetting(above)) || IsBelowPureNames(above)))
        {
            // Some preambles are a value a line, and end with a marker such as #DATA.
            if (lines[above].Count == 1 && shape.Count > 1 && above < index - 1)
            {
                break;
            }

            index = above;
        }

        return index;
    }

    /// <summary>Under names without a number, a full line with any number is a row, however bad its other cells.</summary>
    private bool IsBelowPureNames(int index)
    {
        int above = index;
        while (above >= 0 && lines[above].Numbers > 0 && lines[above].Count == shape.Count)
        {
            above = Above(above);
        }

        return shape.Count > 2 && above >= 0 && above != index && lines[above].Numbers == 0
            && lines[above].Width == shape.Width && IsNames(lines[above]);
    }

    /// <summary>After --skip-lines nothing is preamble: only names and units can stand above the rows.</summary>
    private int SkipNames(int sound) => lines.FindIndex(
        line => !IsComment(line) && (options.Header == false || line == lines[sound] || shape.MayBeRow(line)));

    /// <summary>Whether a line is a key and its value, such as "Pixels,2048", rather than a row with a bad cell.</summary>
    private bool IsSetting(int index)
    {
        SampleLine line = lines[index];
        if (line[0].Kind != CellKind.Text || char.IsAsciiDigit((char)line.Bytes(0)[0]))
        {
            return false;
        }

        int above = Above(index);
        bool followsNames = above >= 0 && IsNames(lines[above])
            && !(Above(above) is >= 0 and int higher && lines[higher].Width == line.Width);
        return line.StartsWithKey
            || (!followsNames && (2 * line.Width <= shape.Count || (shape.IsNumeric[0] && shape.Count <= 3 && above >= 0)));
    }

    private bool IsNames(SampleLine line) =>
        shape.CountOf(CellKind.Text, line) + (!shape.IsNumeric[0] && line[0].Kind == CellKind.Text ? 1 : 0)
            > line.Numbers
        && !(line.StartsWithKey && line.Width <= 3)
        && !line.IsPunctuation
        && (shape.IsCoveredBy(line) || IsShort(line));

    private SampleLine? FindHeader(int sound)
    {
        List<SampleLine> candidates = NamesAbove();
        foreach (int index in first == sound ? [first] : new[] { first, sound })
        {
            if (IsNumericHeader(index, hasRival: candidates.Count > 0 || index != first))
            {
                first = index + 1;
                while (first < lines.Count && !IsComment(lines[first]) && !shape.MayBeRow(lines[first]) && lines[first].IsUnits)
                {
                    first++;
                }

                return lines[index];
            }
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

    /// <summary>The lines above the rows that could be their names, the nearest first.</summary>
    private List<SampleLine> NamesAbove()
    {
        List<SampleLine> names = [];
        for (int index = Above(first), seen = 0; index >= 0 && seen < FarthestHeader; index = Above(index), seen++)
        {
            if (IsNames(lines[index]))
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

    private bool IsNumericHeader(int index, bool hasRival)
    {
        SampleLine line = lines[index];
        if (!shape.IsCoveredBy(line) && !IsShort(line))
        {
            return false;
        }

        var judge = new NumericHeader(line, RowsBelow(index), shape);
        if (judge.IsSpelledAsNames || HasRequestedNames(line) || (judge.HasCorner && (!hasRival || judge.RunsLikeAxis)))
        {
            return true;
        }

        if (hasRival)
        {
            if (index == first && line.Numbers >= Trend.ShortestAxis && judge.RunsLikeAxis)
            {
                findings.Notes.Add(
                    $"Line {line.Line.Number} runs like an axis, but was read as data. If it holds the names, give "
                    + $"--skip-lines {line.Line.Number - 1} --header yes.");
            }

            return false;
        }

        if (options.Header == true || judge.HasNames)
        {
            return true;
        }

        if (judge.RunsLikeAxis)
        {
            findings.Notes.Add($"Took the numbers in line {line.Line.Number} as names. If they are data, give --header no.");
            return true;
        }

        if (judge.IsSuspect)
        {
            throw new InputException(
                $"{Place(index)}: {line.Line.Quoted} is unlike the rows below it, and may be names or data. "
                + "Give --header yes or --header no.");
        }

        if (judge.IsPlausible && line.Numbers == line.Width)
        {
            findings.Notes.Add($"Took line {line.Line.Number} as data. If it holds names, give --header yes.");
        }

        return false;
    }

    private bool HasRequestedNames(SampleLine line) =>
        options.Columns is not null && ColumnRequest.IsAmong([.. Enumerable.Range(0, line.Count).Select(line.Text)], options);

    /// <summary>The names in a comment just above the rows, where numpy.savetxt puts them.</summary>
    private SampleLine? CommentedNames()
    {
        if (first == 0 || !IsComment(lines[first - 1]))
        {
            return null;
        }

        Line comment = lines[first - 1].Line;
        int marks = comment.Length - comment.Text.TrimStart("#%/ "u8).Length;
        Line bare = comment with { Start = comment.Start + marks, Length = comment.Length - marks };
        SampleLine names = sample.Split(comment.Text.TrimStart("#%/ "u8) is [var next, ..] && next == sample.Separator ? comment : bare);
        bool isAxis = new NumericHeader(names, RowsBelow(first - 1), shape).RunsLikeAxis;
        return IsNames(names) || (isAxis && shape.IsCoveredBy(names)) ? names : null;
    }

    /// <summary>Names that do not match the rows mean a wrong separator or lost fields, and are no title to skip.</summary>
    private SampleLine? RefuseMisfit()
    {
        SampleLine? above = Above(first) is >= 0 and int index ? lines[index] : null;
        if (above is not null && sample.Separator != Fields.Blanks && above.Numbers == 0
            && 2 * above.Width >= shape.Width && above.Width <= 2 * shape.Width && above.Width != shape.Width && above.Width > 1)
        {
            throw new InputException(
                $"{findings.Origin}, line {above.Line.Number} has {above.Width} names, but the rows below it have "
                + $"{Wording.Count(shape.Width, "field")}. Correct it, check --separator and --decimal, or give "
                + "--header no to pass over it.");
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
            // The line is not quoted, so that the files of a folder share one note.
            findings.Notes.Add($"Skipped {Wording.Count(above, "line")} above the table.");
        }

        foreach (SampleLine line in skipped.Skip(above).Take(FarthestHeader))
        {
            findings.Notes.Add($"Skipped line {line.Line.Number} below the header: {line.Line.Quoted}.");
        }
    }
}
