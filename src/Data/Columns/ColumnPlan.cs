namespace VarSel.Data;

/// <summary>Settles which columns of a file are read and which way round, from the options and the guesses.</summary>
internal sealed class ColumnPlan
{
    private readonly RawTable table;
    private readonly ReadOptions options;
    private readonly Findings findings;
    private readonly HashSet<int> kept;
    private readonly string?[] reasons;

    private ColumnPlan(RawTable table, ReadOptions options)
    {
        this.table = table;
        this.options = options;
        findings = table.Findings;
        kept = options.Keep is null
            ? []
            : [.. ColumnList.Resolve(options.Keep, table.Names, $"{findings.Origin}, --keep")];
        reasons = ColumnRoles.Assign(table, kept);
    }

    private NameIndex Index => field ??= new(table.Names);

    private List<string> IgnoredItems =>
        options.Ignore is null ? [] : ColumnList.Items(options.Ignore, Index, IgnoreFlag);

    private string IgnoreFlag => $"{findings.Origin}, --ignore";

    public static RowSource Open(RawTable table, ReadOptions options, CancellationToken cancellation)
    {
        var plan = new ColumnPlan(table, options);
        int? axis = options.Transpose switch
        {
            true => new AxisGuess(table, plan.reasons, plan.kept).FindLabels(),
            null when plan.MayGuessAxis() => new AxisGuess(table, plan.reasons, plan.Settled()).Find(),
            _ => null,
        };
        return options.Transpose == true || axis is not null ? plan.Transposed(axis, cancellation)
            : options.Columns is null ? plan.Upright()
            : plan.Requested();
    }

    /// <summary>Requested names that are in the header, or are no wavelengths, leave nothing to guess.</summary>
    private bool MayGuessAxis() => options.Columns is not { } requested
        || (!ColumnRequest.IsAmong(table.Names, options)
            && requested.All(name => AxisNames.Position(name) is not null));

    /// <summary>The columns of which the user has said whether they are variables.</summary>
    private HashSet<int> Settled() => options.Ignore is null
        ? kept
        : [.. kept, .. IgnoredItems.SelectMany(item => ColumnList.Find(item, Index, IgnoreFlag))];

    private RowSource Upright()
    {
        if (findings.HasNames)
        {
            int[] variables = Remaining();
            foreach (int named in ColumnRoles.NamedAmongWavelengths(Array.ConvertAll(variables, i => table.Names[i])))
            {
                LeaveOutUnlessKept(variables[named], "not a wavelength");
            }
        }

        Ignore(IgnoredItems);
        int[] columns = Conclude();
        string[] names = Array.ConvertAll(columns, column => table.Names[column]);
        HashSet<string> seen = [];
        if (Array.Find(names, name => !seen.Add(name)) is { } repeated)
        {
            findings.Notes.Add($"Several columns are named {Wording.Quote(repeated)}.");
        }

        return table.Read(columns, names, isLast: true);
    }

    private RowSource Requested()
    {
        // Without names, a date or an index beside the columns must not spoil the match by position.
        bool Fits(int count) => count == options.Columns!.Count || count == options.PreferredColumns?.Count;
        int[] all = [.. Enumerable.Range(0, reasons.Length)];
        int[] offered = findings.HasNames || Fits(all.Length) || !Fits(Remaining().Length) ? all : Remaining();
        (int[] places, string[] names) =
            ColumnRequest.Match([.. offered.Select(i => table.Names[i])], options, findings);
        int[] columns = [.. places.Select(place => offered[place])];
        return columns.Distinct().Count() == columns.Length
            ? table.Read(columns, names, isLast: true)
            : throw new InputException($"{findings.Origin}: two of the requested names match the same column.");
    }

    private RowSource Transposed(int? axis, CancellationToken cancellation)
    {
        string[] variables = VariableNames(axis);
        if (axis is { } labels)
        {
            SpectrumColumns.LeaveOutOthers(table, labels, reasons, LeaveOutUnlessKept);
        }

        // An item of --ignore names variables if it can, and otherwise spectra.
        var index = new NameIndex(variables);
        ILookup<bool, string> namesSpectra = IgnoredItems.ToLookup(item =>
            ColumnList.Find(item, index, IgnoreFlag).Count == 0 && ColumnList.Find(item, Index, IgnoreFlag).Count > 0);
        Ignore(namesSpectra[true]);
        int[] columns = Conclude(axis);

        findings.IsTransposed = true;
        findings.HasNames = axis is not null;
        if (options.Transpose is null)
        {
            findings.Notes.Add(
                $"Read {(columns.Length == 1 ? "one spectrum" : "a spectrum from each column")}, with the axis "
                + $"{variables[0]} to {variables[^1]} in column {axis + 1}. To keep the rows, give --no-transpose.");
        }

        using RowSource upright = table.Read(columns, [.. columns.Select(i => table.Names[i])], isLast: true);
        string? ignore = namesSpectra[false].Any() ? string.Join(',', namesSpectra[false]) : null;
        var transposed = new TransposedSource(upright, variables, cancellation);
        return ColumnRequest.Apply(transposed, options with { Ignore = ignore });
    }

    private string[] VariableNames(int? axis) => axis switch
    {
        null => NameIndex.AllUnnamed(table.ReadText(0).Count),
        int column when table.Profiles[column] is { Trend.Count: 0 } or { Texts: > 0 } && reasons[column] is not null
            => [.. table.ReadText(column)],
        int column => SpectrumColumns.ReadAxis(table, column),
    };

    private void LeaveOutUnlessKept(int column, string reason)
    {
        if (!kept.Contains(column) && !table.Headings[column].IsMarked)
        {
            reasons[column] ??= reason;
        }
    }

    private void Ignore(IEnumerable<string> items)
    {
        foreach (string item in items)
        {
            foreach (int column in ColumnList.Require(item, Index, IgnoreFlag))
            {
                reasons[column] = ColumnRequest.IgnoredReason;
            }
        }
    }

    private int[] Remaining() => [.. Enumerable.Range(0, reasons.Length).Where(column => reasons[column] is null)];

    /// <summary>Records what is left out, and returns the rest.</summary>
    private int[] Conclude(int? axis = null)
    {
        // Separators at the end of every line make no column worth a word.
        int filled = Array.FindLastIndex(reasons, reason => reason != ColumnRoles.Empty) + 1;
        for (int column = 0; column < reasons.Length; column++)
        {
            if (reasons[column] is { } reason && column != axis && (column < filled || !table.Headings[column].IsBlank))
            {
                findings.LeftOut.Add(new(table.Names[column], reason));
            }
        }

        int[] columns = Array.FindAll(Remaining(), column => column != axis);
        return columns.Length > 0 ? columns : throw new InputException(
            $"{findings.Origin}: no variables remain after leaving out "
            + $"{Wording.List([.. findings.LeftOut.Select(Wording.Describe)])}. "
            + "To read a column all the same, give --keep.");
    }
}
