namespace VarSel.Cli;

/// <summary>Deals a stream of rows into the moments of each fold, as <see cref="FoldLayout"/> defines them.</summary>
internal sealed class FoldMoments : IDisposable
{
    private readonly Moments[] folds;
    private readonly FoldLayout layout;
    private readonly long totalRows;
    private long dealt;

    /// <summary>Starts with empty folds. Only contiguous ones use the total number of rows.</summary>
    public FoldMoments(int count, FoldLayout layout, long totalRows, int variables, MomentsOptions options)
    {
        folds = [.. Enumerable.Range(0, count).Select(_ => new Moments(variables, options))];
        this.layout = layout;
        this.totalRows = totalRows;
    }

    public IReadOnlyList<Moments> Folds => folds;

    public void Add(MatrixView rows, CancellationToken cancellation)
    {
        for (int fold = 0; fold < folds.Length; fold++)
        {
            folds[fold].Add(layout == FoldLayout.Contiguous ? Stretch(rows, fold) : EveryNth(rows, fold), cancellation);
        }

        dealt += rows.Rows;
    }

    public void Dispose() => Array.ForEach(folds, fold => fold.Dispose());

    private MatrixView Stretch(MatrixView rows, int fold)
    {
        int first = (int)Math.Clamp((fold * totalRows / folds.Length) - dealt, 0, rows.Rows);
        int end = (int)Math.Clamp(((fold + 1) * totalRows / folds.Length) - dealt, 0, rows.Rows);
        return rows.SliceRows(first, end - first);
    }

    private MatrixView EveryNth(MatrixView rows, int fold)
    {
        int first = Math.Min(rows.Rows, (int)((fold + folds.Length - (dealt % folds.Length)) % folds.Length));
        return rows.SliceRows(first, rows.Rows - first).EveryNthRow(folds.Length);
    }
}
