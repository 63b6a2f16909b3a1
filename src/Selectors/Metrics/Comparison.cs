using VarSel.Selectors;

namespace VarSel;

/// <summary>The seven greedy methods side by side, from one Gram product.</summary>
public sealed class Comparison
{
    /// <summary>Up to this many variables, complete curves are quick.</summary>
    private const int FewVariables = 300;

    /// <summary>Past k, an incomplete curve stops at 99% or at this many picks.</summary>
    private const int QuickPicks = 50;

    /// <summary>Up to this many variables, the optimum is usually proven within a second.</summary>
    private const int VariablesForOptimum = 30;

    internal Comparison(
        AnalysedData data, SelectionOptions options, bool completeCurves, IProgress<SelectionMethod>? progress)
    {
        Factor factor = data.Start(data.WholeGram());
        HasCompleteCurves = completeCurves || data.Means.Variables <= FewVariables;
        SelectionOptions common = options with { Method = default, Lazy = false, Refine = false, MaxRSquared = null };
        Count = options.Count is { } count && options is { VarianceTarget: null, MinGain: null }
            ? Math.Min(count, factor.MaxRank)
            : SelectionRun.Select(data, Capped(common)).Indices.Count;

        SelectionOptions[] methods =
        [
            .. Method.All.Where(method => !method.IsExhaustive).Select(method => common with
            {
                Method = method.Id,
                Count = Math.Max(Count, options.Include.Count),
                VarianceTarget = null,
                MinGain = null,
                Lazy = options.Lazy && method.AllowsLazy && method.Id != SelectionMethod.Fsca,
                MaxRSquared = method.Id == SelectionMethod.Ufs ? options.MaxRSquared : null,
            }),
        ];
        Methods = Report(data, methods, options.Refine, progress);
        Count = Methods.Max(report => report.Selection.Indices.Count);
        PcaBound = PrincipalVariances.Percentages(
            data, HasCompleteCurves ? Methods.Max(report => report.Curve.Count) : Count);
        Guarantees = new GreedyGuarantees(data, Count);

        bool wantsOptimum = options.Method == SelectionMethod.Optimal;
        if (wantsOptimum || data.Means.Variables <= VariablesForOptimum)
        {
            progress?.Report(SelectionMethod.Optimal);
            bool isBrief = options.TimeLimit.TotalSeconds is >= 0 and < 1;
            TimeSpan limit = wantsOptimum || isBrief ? options.TimeLimit : TimeSpan.FromSeconds(1);
            var run = new SelectionRun(data, methods[0] with { Method = SelectionMethod.Optimal, TimeLimit = limit });
            Optimum = run.ImproveFrom(Best.Indices);
        }
    }

    /// <summary>k, the number of picks at which the methods are measured.</summary>
    public int Count { get; }

    /// <summary>One report for each method, in the order of <see cref="SelectionMethod"/>.</summary>
    public IReadOnlyList<MethodReport> Methods { get; }

    /// <summary>
    /// True if every method ran until nothing was left to pick. Otherwise each ran to k, and on to 99% or 50 picks, so
    /// there is no AUC, and no r unless all reached 99%.
    /// </summary>
    public bool HasCompleteCurves { get; }

    /// <summary>The percentage explained by 1, 2, … principal components: at least k of them.</summary>
    public IReadOnlyList<double> PcaBound { get; }

    /// <summary>What FSCA is sure to achieve at k.</summary>
    public GreedyGuarantees Guarantees { get; }

    /// <summary>The optimal search's k picks, if it was asked for or there are at most 30 variables.</summary>
    public Selection? Optimum { get; }

    /// <summary>
    /// Of the methods' k picks, refined if that was asked for, those that explain most; the first among equals.
    /// </summary>
    public Selection Best => Methods.Select(report => report.Refined ?? report.Selection)
        .Aggregate((best, next) => Ties.Floor(next.VarianceExplained[^1]) > best.VarianceExplained[^1] ? next : best);

    /// <summary>Runs every method.</summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="options">
    /// As for one selection. Without a count, k is what FSCA needs for the variance target, and at most 50 while the
    /// curves are incomplete. The method is ignored, except that <see cref="SelectionMethod.Optimal"/> asks for the
    /// optimum.
    /// </param>
    /// <param name="completeCurves">
    /// Whether to run every method to the end even above 300 variables, which is slow.
    /// </param>
    /// <param name="progress">Told each method as it starts.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The comparison.</returns>
    /// <exception cref="InputException">The data or an option cannot be used.</exception>
    public static Comparison Run(
        Dataset data,
        SelectionOptions? options = null,
        bool completeCurves = false,
        IProgress<SelectionMethod>? progress = null,
        CancellationToken cancellationToken = default) => Analysis.Once(
        data,
        options,
        analysis => analysis.Compare(options, completeCurves, progress, cancellationToken),
        cancellationToken);

    private SelectionOptions Capped(SelectionOptions options) => HasCompleteCurves || options.Count is not null
        ? options
        : options with { Count = QuickPicks, VarianceTarget = options.EffectiveVarianceTarget };

    private MethodReport[] Report(
        AnalysedData data, SelectionOptions[] methods, bool refines, IProgress<SelectionMethod>? progress)
    {
        SelectionRun[] runs = [.. methods.Select(method => new SelectionRun(data, method))];
        var selections = new Selection[runs.Length];
        var times = new TimeSpan[runs.Length];
        var curves = new IReadOnlyList<double>[runs.Length];
        for (int i = 0; i < runs.Length; i++)
        {
            progress?.Report(methods[i].Method);
            (selections[i], times[i], curves[i]) = HasCompleteCurves
                ? runs[i].ExecuteAndContinue(int.MaxValue, null)
                : runs[i].ExecuteAndContinue(QuickPicks, 99);
        }

        // r compares all the curves up to where the slowest reaches 99%.
        int?[] needed = [.. curves.Select(curve => Metrics.PicksToReach(curve, 99))];
        for (int i = 0; i < runs.Length && !HasCompleteCurves && !needed.Contains(null); i++)
        {
            if (curves[i].Count < needed.Max())
            {
                curves[i] = SelectionRun.Select(data, methods[i] with { Count = needed.Max() }).VarianceExplained;
            }
        }

        IReadOnlyList<double>? relative = Metrics.RelativePerformance(curves);
        return
        [
            .. selections.Select((selection, i) => new MethodReport(
                selection, new SubsetMetrics(data, [.. selection.Indices]), curves[i], times[i])
            {
                AreaUnderCurve = HasCompleteCurves ? Metrics.AreaUnderCurve(curves[i], data.Means.Variables) : null,
                RelativePerformance = relative?[i],
                Refined = refines ? runs[i].ImproveFrom(selection.Indices) : null,
            }),
        ];
    }
}
