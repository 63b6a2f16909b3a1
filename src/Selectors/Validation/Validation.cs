using VarSel.Selectors;

namespace VarSel;

/// <summary>
/// Cross-validation of a selection. For each fold the picks, means, scales and coefficients come from the other rows
/// alone, and are then scored on the fold.
/// </summary>
public sealed class Validation
{
    private Validation(Selection selection, (Selection Picks, double[] Curve)[] folds)
    {
        Selection = selection;
        FoldSelections = Array.ConvertAll(folds, fold => fold.Picks);
        FoldVarianceExplained = Array.ConvertAll(folds, fold => fold.Curve);
        double[] means = [.. selection.Indices.Select((_, k) => folds.Average(fold => fold.Curve[k]))];
        VarianceExplained = means;
        StandardDeviation =
            [.. means.Select(
                (mean, k) => Math.Sqrt(folds.Sum(fold => Math.Pow(fold.Curve[k] - mean, 2)) / (folds.Length - 1)))];
        Recurrence = [.. selection.Indices.Select(pick => folds.Count(fold => fold.Picks.Indices.Contains(pick)))];
    }

    /// <summary>The selection on all the rows. Each fold makes as many picks.</summary>
    public Selection Selection { get; }

    /// <summary>The held-out percentage of the variance explained after each pick: the mean over the folds.</summary>
    public IReadOnlyList<double> VarianceExplained { get; }

    /// <summary>The standard deviation of that percentage over the folds.</summary>
    public IReadOnlyList<double> StandardDeviation { get; }

    /// <summary>For each pick of <see cref="Selection"/>, the number of folds that picked it too.</summary>
    public IReadOnlyList<int> Recurrence { get; }

    /// <summary>The selection made without each fold.</summary>
    public IReadOnlyList<Selection> FoldSelections { get; }

    /// <summary>Each fold's held-out percentage after each pick, of its variance about the other rows' means.</summary>
    public IReadOnlyList<IReadOnlyList<double>> FoldVarianceExplained { get; }

    /// <summary>
    /// Validates a selection on rows in memory. Tall data is multiplied once, not once for each fold.
    /// </summary>
    /// <param name="rows">The observations.</param>
    /// <param name="folds">The number of folds, from 2 to the number of rows.</param>
    /// <param name="options">What to select; null for FSCA up to 99% of the variance.</param>
    /// <param name="layout">How rows are dealt into folds.</param>
    /// <param name="progress">Told the number of folds done.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The selection and its held-out performance.</returns>
    /// <exception cref="InputException">The data, the number of folds or an option cannot be used.</exception>
    public static Validation Run(
        MatrixView rows,
        int folds,
        SelectionOptions? options = null,
        FoldLayout layout = FoldLayout.Contiguous,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options = (options ?? new()).Checked();
        if (folds < 2 || folds > rows.Rows)
        {
            throw new InputException(
                $"Validation needs from 2 folds to one for each of the {rows.Rows} rows, not {folds}.");
        }

        var split = new RowFolds(rows, folds, layout);
        if (!split.SuitsMoments(options))
        {
            return Run(split, options, progress, cancellationToken);
        }

        var moments = new List<Moments>();
        try
        {
            split.Accumulate(moments, options, cancellationToken);
            return Run(moments, options, progress, cancellationToken);
        }
        finally
        {
            moments.ForEach(fold => fold.Dispose());
        }
    }

    /// <summary>Validates a selection on the moments of each fold, so that the rows need not be in memory.</summary>
    /// <param name="folds">Two or more, none of them empty. They are not changed.</param>
    /// <param name="options">What to select; null for FSCA up to 99% of the variance.</param>
    /// <param name="progress">Told the number of folds done.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The selection and its held-out performance.</returns>
    /// <exception cref="InputException">The data, the number of folds or an option cannot be used.</exception>
    public static Validation Run(
        IReadOnlyList<Moments> folds,
        SelectionOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(folds);
        options = (options ?? new()).Checked();
        if (folds.Count < 2 || folds.Any(fold => fold.Rows == 0))
        {
            throw new InputException("Validation needs at least 2 folds, and a row in each.");
        }

        using var merged = new Moments(folds[0].Variables, new() { Threads = options.Threads });
        using MomentsLeases leases = new(folds, cancellationToken);
        return Run(new MomentFolds(folds, merged), options, progress, cancellationToken);
    }

    private static Validation Run<TFolds>(
        TFolds folds, SelectionOptions options, IProgress<int>? progress, CancellationToken cancellation)
        where TFolds : IFolds, allows ref struct
    {
        Dataset all = folds.Without(null);
        options.RequireColumns(all.Variables);
        using var training = new Problem(options);
        using var heldOut = new Problem(new AnalysisOptions { Threads = options.Threads, UsesWideForm = true });
        Selection selection = training.Solve(
            all, options, static (problem, options) => SelectionRun.Select(problem, options), cancellation);

        int count = selection.Indices.Count;
        var run = new SelectionRun(training, options with { Count = count, VarianceTarget = null });
        var results = new (Selection, double[])[folds.Count];
        for (int fold = 0; fold < folds.Count; fold++)
        {
            try
            {
                heldOut.Load(folds.Only(fold));
                results[fold] = training.Solve(folds.Without(fold), run, Score, cancellation);
            }
            catch (InputException error)
            {
                throw new InputException($"Without fold {fold + 1} of {folds.Count}: {error.Message}", error);
            }

            progress?.Report(fold + 1);
        }

        return new(selection, results);

        (Selection, double[]) Score(Problem problem, SelectionRun run)
        {
            run.Execute(null);
            return (run.ToSelection(), new HeldOutVariance(problem, heldOut).Curve(count));
        }
    }
}
