namespace VarSel.Selectors;

/// <summary>Data cut into folds.</summary>
internal interface IFolds
{
    int Count { get; }

    Dataset Only(int fold);

    /// <summary>Everything but one fold, or everything. It lasts until the next call.</summary>
    Dataset Without(int? fold);
}

/// <summary>
/// Folds as moments. The training set is merged from the others: subtracting the fold would leave a trace of it.
/// </summary>
internal readonly struct MomentFolds(IReadOnlyList<Moments> folds, Moments merged) : IFolds
{
    public int Count => folds.Count;

    public Dataset Only(int fold) => folds[fold];

    public Dataset Without(int? fold)
    {
        merged.Clear();
        for (int other = 0; other < folds.Count; other++)
        {
            if (other != fold)
            {
                merged.Merge(folds[other]);
            }
        }

        return merged;
    }
}

/// <summary>Folds as rows, for data too wide for moments. The training set is a copy.</summary>
internal readonly ref struct RowFolds(MatrixView rows, int count, FoldLayout layout) : IFolds
{
    /// <summary>
    /// Merging takes count² passes over a Gram matrix, so past this many folds multiplying again is quicker.
    /// </summary>
    private const int MostMergedFolds = 64;

    private readonly MatrixView rows = rows;
    private readonly Workspace<double> copy = new();

    public int Count => count;

    public bool SuitsMoments(AnalysisOptions options) =>
        !Problem.IsWide(rows, options) && count <= MostMergedFolds
        && 8.0 * count * rows.Columns * rows.Columns < MachineMemory.Bytes / 4;

    /// <summary>Adds each fold's moments to a list, whose owner disposes them whether or not this succeeds.</summary>
    public void Accumulate(List<Moments> moments, AnalysisOptions options, CancellationToken cancellation)
    {
        for (int fold = 0; fold < count; fold++)
        {
            moments.Add(new Moments(rows.Columns, new() { Backend = options.Backend, Threads = options.Threads }));
            try
            {
                moments[fold].Add(Only(fold).Matrix, cancellation);
            }
            catch (InputException error)
            {
                // The fold's own error would count rows from the start of the fold.
                throw ColumnMeans.FindNotFinite(rows, 0) ?? error;
            }
        }
    }

    public Dataset Only(int fold)
    {
        int first = (int)((long)fold * rows.Rows / count), end = (int)((fold + 1L) * rows.Rows / count);
        return layout == FoldLayout.Contiguous
            ? rows.SliceRows(first, end - first)
            : rows.SliceRows(fold, rows.Rows - fold).EveryNthRow(count);
    }

    public Dataset Without(int? fold)
    {
        if (fold is null)
        {
            return rows;
        }

        int kept = rows.Rows - Only(fold.Value).Matrix.Rows;
        Span<double> rest = copy.Resize(checked(kept * rows.Columns));
        for (int other = 0; other < count; other++)
        {
            MatrixView part = Only(other).Matrix;
            for (int i = 0; other != fold && i < part.Rows; i++, rest = rest[rows.Columns..])
            {
                part.ReadRow(i, 0, rest[..rows.Columns]).CopyTo(rest);
            }
        }

        return new MatrixView(copy.Span, kept, rows.Columns);
    }
}
