namespace VarSel.Data;

/// <summary>Applies the options that name columns outright.</summary>
internal static class ColumnRequest
{
    public const string IgnoredReason = "--ignore";

    /// <summary>The source with only the columns that the options ask for. It is closed if they are wrong.</summary>
    public static RowSource Apply(RowSource source, ReadOptions options) =>
        Ownership.Pass(source, () => Project(source, options));

    /// <summary>Whether all the required columns are among these names.</summary>
    public static bool IsAmong(IReadOnlyList<string> names, ReadOptions options) =>
        options.Columns is { } required && !Locate(required, new NameIndex(names)).Contains(-1);

    /// <summary>Where the requested columns are among a file's, and which of the two lists that is.</summary>
    public static (int[] Columns, string[] Names) Match(string[] names, ReadOptions options, Findings findings)
    {
        IReadOnlyList<string> required = options.Columns!;
        IReadOnlyList<string>[] lists = options.PreferredColumns is { } fuller ? [fuller, required] : [required];
        if (!findings.HasNames && lists.FirstOrDefault(list => list.Count == names.Length) is { } positional)
        {
            findings.Notes.Add($"The columns have no names, and were taken as {Wording.QuoteAll(positional)}.");
            return ([.. Enumerable.Range(0, names.Length)], [.. positional]);
        }

        var index = new NameIndex(names);
        int[] columns = [];
        foreach (IReadOnlyList<string> list in lists)
        {
            columns = Locate(list, index);
            if (!columns.Contains(-1))
            {
                return (columns, [.. list]);
            }
        }

        string[] absent = [.. required.Where((_, i) => columns[i] < 0)];
        if (absent.FirstOrDefault(name => index.Matching(name).Count > 1) is { } repeated)
        {
            throw new InputException($"{findings.Origin} has several columns named {Wording.Quote(repeated)}.");
        }

        string hint = findings.HasNames
            ? $"Its columns are {Wording.QuoteAll(names)}."
            : $"It has {Wording.Count(names.Length, "column")} without names, where "
                + $"{string.Join(" or ", lists.Select(list => list.Count))} could be matched by position.";
        throw new InputException(
            $"{findings.Origin} lacks {Wording.Count(absent.Length, "column")}: {Wording.QuoteAll(absent)}. {hint}");
    }

    /// <summary>The column of each name, or -1. A name that both sides repeat equally is matched in order.</summary>
    public static int[] Locate(IReadOnlyList<string> wanted, NameIndex index)
    {
        int[] columns = new int[wanted.Count];
        foreach (IGrouping<string, int> group in Enumerable.Range(0, wanted.Count).GroupBy(i => wanted[i]))
        {
            IReadOnlyList<int> found = index.Matching(group.Key);
            bool agrees = found.Count == group.Count();
            foreach ((int occurrence, int place) in group.Index())
            {
                columns[place] = agrees ? found[occurrence] : -1;
            }
        }

        return columns;
    }

    private static RowSource Project(RowSource source, ReadOptions options)
    {
        if (options.Columns is not null)
        {
            (int[] columns, string[] names) = Match(source.Names, options, source.Findings);
            return ProjectedSource.Of(source, columns, names);
        }

        if (options.Ignore is null)
        {
            return source;
        }

        int[] ignored = ColumnList.Resolve(options.Ignore, source.Names, $"{source.Findings.Origin}, --ignore");
        source.Findings.LeftOut.AddRange(ignored.Select(i => new LeftOutColumn(source.Names[i], IgnoredReason)));
        return ProjectedSource.Of(source, [.. Enumerable.Range(0, source.Columns).Except(ignored)]);
    }
}
