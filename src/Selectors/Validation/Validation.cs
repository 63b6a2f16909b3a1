using System.Diagnostics.CodeAnalysis;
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
    /// Validates a selection on rows in memory. Tall data is multiplied once for a few folds, and log₂(folds) times for
    /// many, which then need only that many Gram matrices.
    /// </summary>
    /// <param name="data">The rows. Moments and covariance matrices have none to hold out.</param>
    /// <param name="folds">The number of folds, from 2 to the number of rows.</param>
    /// <param name="options">What to select; null for FSCA up to 99% of the variance.</param>
    /// <param name="layout">How rows are dealt into folds.</param>
    /// <param name="progress">Told the number of folds done.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The selection and its held-out performance.</returns>
    /// <exception cref="InputException">The data, the number of folds or an option cannot be used.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "A view matches the older overload exactly.")]
    public static Validation Run(
        Dataset data,
        int folds,
        SelectionOptions? options = null,
        FoldLayout layout = FoldLayout.Contiguous,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) => data.Moments is null && !data.IsCovariance
        ? Run(data.Matrix, folds, options, layout, progress, cancellationToken)
        : throw new InputException(
            "Validation holds rows out, but this data has only their moments or covariances. Give it the rows, or " +
            "the moments of each fold.");

    /// <inheritdoc cref="Run(Dataset, int, SelectionOptions?, FoldLayout, IProgress{int}?, CancellationToken)"/>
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
        int matrices = AnalysedData.IsWide(rows, options) ? 0 : RowFolds.MatricesFor(rows.Rows, rows.Columns, folds);
        if (matrices == 0)
        {
            return Run(split, options, progress, cancellationToken);
        }

        if (matrices < folds)
        {
            using var halved = new HalvedFolds(split, options, cancellationToken);
            return Run(halved, options, progress, cancellationToken);
        }

        var moments = new List<Moments>();
        try
        {
            for (int fold = 0; fold < folds; fold++)
            {
                moments.Add(split.NewMoments(options));
                split.AddTo(moments[fold], fold, fold + 1, cancellationToken);
            }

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
        using var training = new AnalysedData(options);
        using var heldOut = new AnalysedData(new AnalysisOptions { Threads = options.Threads });
        Selection selection = Analysis.Once(
            folds.Without(null), options, analysis => analysis.Select(options, null, cancellation), cancellation);

        int count = selection.Indices.Count;
        var run = new SelectionRun(training, options with { Count = count, VarianceTarget = null });
        var results = new (Selection, double[])[folds.Count];
        for (int fold = 0; fold < folds.Count; fold++)
        {
            try
            {
                Dataset rest = folds.Without(fold);
                AnalysedData.RequireShape(rest, options);
                training.Load(rest, cancellation);
                Selection picks = training.Ask(rest, run, Select, cancellation);
                heldOut.Load(folds.Only(fold), cancellation);
                results[fold] = (picks, heldOut.Ask(folds.Only(fold), training, Score, cancellation));
            }
            catch (InputException error)
            {
                throw new InputException($"Without fold {fold + 1} of {folds.Count}: {error.Message}", error);
            }

            progress?.Report(fold + 1);
        }

        return new(selection, results);

        static Selection Select(AnalysedData training, SelectionRun run)
        {
            run.Execute(null);
            return run.ToSelection();
        }

        double[] Score(AnalysedData heldOut, AnalysedData training) =>
            new HeldOutVariance(training, heldOut.Means, heldOut.GramFor(0)).Curve(count);
    }
}
