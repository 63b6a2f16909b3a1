using VarSel.Selectors;

namespace VarSel;

/// <summary>Measures of any subset of the variables, and of how good a subset can be.</summary>
public static class Metrics
{
    /// <summary>Measures a subset. The mutual information needs one inverse, about two Gram products of work.</summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="subset">
    /// 0-based columns. One that is constant or depends on those before it explains nothing.
    /// </param>
    /// <param name="options">Standardizing, σ² and the back end; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>Its variance explained, frame potential and mutual information.</returns>
    /// <exception cref="InputException">The data or the subset cannot be used.</exception>
    public static SubsetMetrics Evaluate(
        Dataset data,
        IReadOnlyList<int> subset,
        AnalysisOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Analysis.Once(data, options, analysis => analysis.Evaluate(subset, cancellationToken), cancellationToken);

    /// <summary>
    /// The variance that the first principal components explain. No equal number of variables explains more.
    /// </summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="count">The number of components.</param>
    /// <param name="options">Standardizing and the back end; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>
    /// The percentage explained by 1, 2, … components: <paramref name="count"/> of them, or v if fewer.
    /// </returns>
    /// <exception cref="InputException">The data cannot be used, or the count is below 1.</exception>
    public static IReadOnlyList<double> PcaBound(
        Dataset data, int count, AnalysisOptions? options = null, CancellationToken cancellationToken = default) =>
        Analysis.Once(data, options, analysis => analysis.PcaBound(count, cancellationToken), cancellationToken);

    /// <summary>What share of the optimum's variance FSCA is sure to explain.</summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="count">The number of picks.</param>
    /// <param name="options">Standardizing and the back end; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>Nemhauser's bound and, for at most 14 variables, the one that holds for this data.</returns>
    /// <exception cref="InputException">The data cannot be used, or the count is below 1.</exception>
    public static GreedyGuarantees Guarantees(
        Dataset data, int count, AnalysisOptions? options = null, CancellationToken cancellationToken = default) =>
        Analysis.Once(data, options, analysis => analysis.Guarantees(count, cancellationToken), cancellationToken);

    /// <summary>k_n%: the fewest picks that explain a percentage of the variance.</summary>
    /// <param name="varianceExplained">The percentage explained after each pick.</param>
    /// <param name="percent">The percentage to reach.</param>
    /// <returns>The number of picks, or null if the curve ends below it.</returns>
    public static int? PicksToReach(IReadOnlyList<double> varianceExplained, double percent)
    {
        ArgumentNullException.ThrowIfNull(varianceExplained);
        int before = varianceExplained.TakeWhile(explained => !Ties.Reaches(explained, percent)).Count();
        return before < varianceExplained.Count ? before + 1 : null;
    }

    /// <summary>AUC: the mean share of the variance explained over k = 1 … v − 1.</summary>
    /// <param name="varianceExplained">
    /// The percentage after each pick, until none is left. Its last value fills the rest.
    /// </param>
    /// <param name="variables">v.</param>
    /// <returns>A number from 0 to 1.</returns>
    public static double AreaUnderCurve(IReadOnlyList<double> varianceExplained, int variables)
    {
        ArgumentNullException.ThrowIfNull(varianceExplained);
        return Enumerable.Range(1, Math.Max(1, variables - 1)).Average(k => At(varianceExplained, k)) / 100;
    }

    /// <summary>
    /// r: how often each curve is the highest, ties included, over k = 1 … k*, where all first reach 99%.
    /// </summary>
    /// <param name="curves">Each method's percentage explained after each pick, up to k* or until none is left.</param>
    /// <returns>A percentage for each curve, or null if one never reaches 99%.</returns>
    public static IReadOnlyList<double>? RelativePerformance(IReadOnlyList<IReadOnlyList<double>> curves)
    {
        ArgumentNullException.ThrowIfNull(curves);
        int?[] needed = [.. curves.Select(curve => PicksToReach(curve, 99))];
        if (needed.Contains(null) || needed.Max() is not { } last)
        {
            return null;
        }

        double[] top = [.. Enumerable.Range(1, last).Select(k => curves.Max(curve => At(curve, k)))];
        return [.. curves.Select(curve => 100.0 * TimesOnTop(curve) / last)];

        int TimesOnTop(IReadOnlyList<double> curve) =>
            top.Where((best, i) => At(curve, i + 1) >= Ties.Floor(best)).Count();
    }

    /// <summary>n_b: the number of picks that a subset has in common with another, usually the optimum.</summary>
    /// <param name="subset">0-based columns.</param>
    /// <param name="optimum">0-based columns.</param>
    /// <returns>The size of their intersection.</returns>
    public static int PicksInCommon(IReadOnlyList<int> subset, IReadOnlyList<int> optimum) =>
        subset.Intersect(optimum).Count();

    private static double At(IReadOnlyList<double> curve, int picks) =>
        curve.Count == 0 ? 0 : curve[Math.Min(picks, curve.Count) - 1];
}
