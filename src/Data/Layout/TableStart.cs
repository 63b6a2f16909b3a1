namespace VarSel.Data;

/// <summary>
/// Finds the header and the first row in a sample. It starts from the first sound row and works upwards: over what
/// may be damaged rows, then over markers, units, types and roles to the names.
/// What remains above is preamble.
/// </summary>
internal sealed class TableStart
{
    // Names may have units, a rule and a marker between them and the data.
    private const int FarthestHeader = 4;
    private const int MostAxes = 3;

    private readonly List<SampleLine> lines;
    private readonly TextSample sample;
    private readonly SampleOutline outline;
    private readonly RowShape shape;
    private readonly ReadOptions options;
    private readonly Findings findings;
    private readonly List<SampleLine> axes;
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
        axes = options.Header == false ? [] : FurtherAxes(sound);
        first = options.SkipLines is null ? outline.Climb(sound) : SkipNames(lines[sound]);
        SampleLine? names = options.Header == false ? null : FindNames(sound);
        if (names is null && options.Header == true)
        {
            throw new InputException(
                $"{Place(lines[first])}: found no header that fits this row. Point to it with ReadOptions.SkipLines.");
        }

        Header = names is null ? null : BlockAround(names);
        NoteSkipped();
    }

    public HeaderBlock? Header { get; }

    /// <summary>The line at which rows begin.</summary>
    public long FirstLine => first < lines.Count ? lines[first].Line.Number : lines[^1].Line.Number + 1;

    private string Place(SampleLine line) => $"{findings.Origin}, line {line.Line.Number}";

    /// <summary>After --skip-lines nothing is preamble: only names and units can stand above the rows.</summary>
    private int SkipNames(SampleLine sound) => lines.FindIndex(
        line => line == sound || (!outline.IsComment(line) && (options.Header == false || shape.MayBeRow(line))));

    /// <summary>The first lines of numbers that are axes, each judged by the rows below them all.</summary>
    private List<SampleLine> FurtherAxes(int sound)
    {
        for (int last = Math.Min(sound + MostAxes, lines.Count) - 1; last >= sound; last--)
        {
            List<SampleLine> rows = outline.RowsBelow(last);
            bool IsAxis(SampleLine line) => new NumericHeader(line, rows, shape).IsFurtherAxis;
            if (IsAxis(lines[last]) && lines[Math.Min(sound + 1, last)..last].TrueForAll(IsAxis))
            {
                return lines[(IsAxis(lines[sound]) ? sound : sound + 1)..(last + 1)];
            }
        }

        return [];
    }

    private NumericHeader Judge(SampleLine line, int index) =>
        new(line, outline.RowsBelow(index).FindAll(row => !axes.Contains(row)), shape);

    private SampleLine? FindNames(int sound)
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

        return NumbersAboveAnnotations() ?? Choose(candidates) ?? CommentedNames() ?? RefuseMisfit();
    }

    /// <summary>Of some lines of words, the nearest first, the one that holds the names.</summary>
    private SampleLine? Choose(List<SampleLine> candidates)
    {
        int chosen = options.SkipLines is null ? 0 : candidates.Count - 1;
        while (chosen + 1 < candidates.Count && IsSubordinate(candidates[chosen], candidates[chosen + 1]))
        {
            chosen++;
        }

        return candidates.Count == 0 ? null : candidates[chosen];
    }

    /// <summary>Units and remarks have a name above each. A line with gaps above another names its groups.</summary>
    private static bool IsSubordinate(SampleLine lower, SampleLine upper) =>
        (lower.IsAnnotation || upper.Filled > lower.Filled + 1)
        && (upper.Count != lower.Count || Enumerable.Range(1, lower.Width - 1)
            .All(field => lower[field].Kind == CellKind.Empty || upper[field].Kind != CellKind.Empty));

    /// <summary>Wavelengths that have their units, types or roles between them and the rows.</summary>
    private SampleLine? NumbersAboveAnnotations()
    {
        int index = outline.Above(first);
        int nearest = index;
        while (index >= 0 && nearest - index < FarthestHeader && lines[index] is { Numbers: 0 } line
            && (line.IsAnnotation || HeaderWords.AreRoles(line.Texts(), followsTypes: true)))
        {
            index = outline.Above(index);
        }

        return index >= 0 && index != nearest && 2 * lines[index].Numbers > lines[index].Filled
            && lines[index].Numbers > 2 && outline.Fits(lines[index]) && Judge(lines[index], index).IsPlausible
            ? lines[index]
            : null;
    }

    private SampleLine StartBelow(int header)
    {
        first = header + 1;
        return lines[header];
    }

    /// <summary>Moves the first row below all that goes with the names.</summary>
    private HeaderBlock BlockAround(SampleLine names)
    {
        while (first < lines.Count && (axes.Contains(lines[first]) || IsWords(lines[first])))
        {
            first++;
        }

        // Wavelengths say more than the numbers of their pixels.
        names = names.Trend() is { IsCounter: true, Count: >= Trend.ShortestAxis }
            ? axes.Find(axis => axis.Line.Number < FirstLine && axis.Trend().IsSpectral) ?? names
            : names;
        int at = lines.FindIndex(line => line.Line.Number == names.Line.Number);
        SampleLine? above = at > 0 && lines[at - 1].Line.Number == names.Line.Number - 1 ? lines[at - 1] : null;
        return new(names)
        {
            IsShort = outline.IsShort(names),
            Groups = above is { Numbers: 0, Filled: > 1, StartsWithKey: false, IsComment: false }
                && above.Width <= shape.Count && above.Count > 2 ? above : null,
            Below = lines[(at + 1)..first].ConvertAll(line => outline.IsComment(line) ? Uncommented(line) : line),
        };

        bool IsWords(SampleLine line) => line.Numbers == 0 && !shape.MayBeRow(line)
            && (line.IsAnnotation || HeaderWords.AreRoles(line.Texts(), followsTypes: true));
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

        var judge = Judge(line, index);
        if (judge.IsSpelledAsNames || HasRequestedNames(line))
        {
            return true;
        }

        if (!hasRival)
        {
            return options.Header == true || judge.HasCorner || judge.HasNames || Guess(judge, line);
        }

        bool runsLikeAxis = judge.RunsLikeAxis;
        if (runsLikeAxis && !judge.HasCorner && !axes.Contains(line) && line.Numbers >= Trend.ShortestAxis)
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

        if (judge.IsPlausible && line.Numbers == line.Width && CommentedNames() is null)
        {
            findings.Notes.Add($"Took line {number} as data. If it holds names, give ReadOptions.Header = true.");
        }

        return false;
    }

    private bool HasRequestedNames(SampleLine line) => options.Columns is not null
        && ColumnRequest.IsAmong([.. Enumerable.Range(0, line.Count).Select(line.Text)], options);

    /// <summary>The names in the comments just above the rows, where numpy.savetxt puts them.</summary>
    private SampleLine? CommentedNames()
    {
        List<SampleLine> comments = [.. Enumerable.Reverse(lines[..first]).TakeWhile(outline.IsComment)
            .Take(FarthestHeader).Select(Uncommented)];
        return comments is [SampleLine nearest, ..] && shape.IsCoveredBy(nearest)
            && Judge(nearest, first - 1).RunsLikeAxis
            ? nearest
            : Choose([.. comments.TakeWhile(outline.IsNames)]);
    }

    private SampleLine Uncommented(SampleLine line)
    {
        // A mark alone in its field names an index, and one that recurs, or is in a sheet, is part of "% O2".
        Line comment = line.Line;
        int marks = comment.Length - comment.Text.TrimStart("#%/ "u8).Length;
        bool isName = marks == comment.Length || comment.Text[marks] == sample.Separator || sample.IsSheet
            || (sample.Separator != Fields.Blanks && line.Texts()[1..].Any(text => text.StartsWith(line.Text(0)[0])));
        return isName
            ? line
            : sample.Split(comment with { Start = comment.Start + marks, Length = comment.Length - marks });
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
        List<SampleLine> skipped = lines[..first].FindAll(line => line.Line.Number != Header?.Names.Line.Number);
        long headerLine = Header?.Names.Line.Number ?? long.MaxValue;
        int above = skipped.FindAll(line => line.Line.Number < headerLine).Count;
        if (above > 0)
        {
            // No line is quoted, so that the files of a folder share one note.
            findings.Notes.Add($"Skipped {Wording.Count(above, "line")} above the table.");
        }

        foreach (SampleLine line in skipped.Skip(above).Take(FarthestHeader))
        {
            findings.Notes.Add(axes.Contains(line)
                ? $"Took line {line.Line.Number} as a further axis, not as data: {line.Line.Quoted}."
                : $"Skipped line {line.Line.Number} below the header: {line.Line.Quoted}.");
        }

        if (skipped.Count - above - FarthestHeader is > 0 and int more)
        {
            findings.Notes.Add($"Skipped {Wording.Count(more, "further line")} below the header.");
        }
    }
}
