using System.Numerics;
using VarSel.Selectors;

namespace VarSel;

/// <summary>
/// Lower bounds on the variance that FSCA explains, as a share of what the best subset of its size does.
/// </summary>
public sealed class GreedyGuarantees
{
    /// <summary>α and γ take 3^v steps.</summary>
    private const int MostVariables = 14;

    /// <summary>A gain below this share of the variance is rounding error, and no denominator.</summary>
    private const double NoGain = 1e-11;

    internal GreedyGuarantees(AnalysedData data, int count)
    {
        NemhauserBound = BoundFor(1, 1, count);
        Factor factor = data.Start(data.GramFor(data.Means.Variables <= MostVariables ? MostVariables : 0));
        if (factor.Gram.Candidates <= MostVariables)
        {
            double[] explained = new double[1 << factor.Gram.Candidates];
            ExplainSupersets(factor, explained, 0, 0);
            Curvature = Enumerable.Range(0, factor.Gram.Candidates)
                .Max(column => CurvatureOf(explained, 1 << column));
            SubmodularityRatio = SubmodularityRatioOf(explained);
            Bound = BoundFor(Curvature.Value, SubmodularityRatio.Value, count);
        }
    }

    /// <summary>
    /// 1 − (1 − 1/k)^k (Nemhauser, Wolsey and Fisher 1978). It holds where the variance is submodular.
    /// </summary>
    public double NemhauserBound { get; }

    /// <summary>
    /// α, from 0 to 1: the most that other picks can shrink a column's gain. Null above 14 variables.
    /// </summary>
    public double? Curvature { get; }

    /// <summary>γ, from 0 to 1, where 1 is submodular. Null above 14 variables.</summary>
    public double? SubmodularityRatio { get; }

    /// <summary>(1 − (1 − αγ/k)^k) / α (Bian et al. 2017), which always holds. Null above 14 variables.</summary>
    public double? Bound { get; }

    private static double BoundFor(double alpha, double gamma, int k) =>
        alpha < 1e-6 ? gamma * (1 - (alpha * gamma / 2)) : (1 - Math.Pow(1 - (alpha * gamma / k), k)) / alpha;

    /// <summary>
    /// Fills in the share explained by every subset, a bit mask, that adds later columns to this one.
    /// </summary>
    private static void ExplainSupersets(Factor factor, double[] explained, int subset, int firstColumn)
    {
        factor.Cpu.Team.Cancellation.ThrowIfCancellationRequested();
        int rank = factor.Rank;
        for (int column = firstColumn; column < factor.Gram.Candidates; column++)
        {
            double gain = factor.TryDeflate(column) ? factor.Gain(rank) / factor.Variance.Total : 0;
            explained[subset | (1 << column)] = explained[subset] + gain;
            ExplainSupersets(factor, explained, subset | (1 << column), column + 1);
            factor.SetRank(rank);
        }
    }

    /// <summary>The largest 1 − gain(B)/gain(A) of one column over A ⊆ B.</summary>
    private static double CurvatureOf(double[] explained, int column)
    {
        double[] leastAbove = new double[explained.Length];
        double curvature = 0;
        for (int subset = explained.Length - 1; subset >= 0; subset--)
        {
            if ((subset & column) != 0)
            {
                continue;
            }

            double gain = explained[subset | column] - explained[subset];
            leastAbove[subset] = gain;
            for (int absent = (explained.Length - 1) & ~(subset | column); absent != 0; absent &= absent - 1)
            {
                leastAbove[subset] = Math.Min(leastAbove[subset], leastAbove[subset | (absent & -absent)]);
            }

            curvature = gain > NoGain ? Math.Max(curvature, 1 - (leastAbove[subset] / gain)) : curvature;
        }

        return Math.Min(1, curvature);
    }

    /// <summary>
    /// The least ratio of the separate gains of a set B to their joint gain, over every A apart from B.
    /// </summary>
    private static double SubmodularityRatioOf(double[] explained)
    {
        double[] separate = new double[explained.Length];
        double ratio = 1;
        for (int a = 0; a < explained.Length; a++)
        {
            // (b − rest) & rest steps through the subsets of the rest in ascending order.
            int rest = (explained.Length - 1) & ~a;
            for (int b = -rest & rest; b != 0; b = (b - rest) & rest)
            {
                int lowest = 1 << BitOperations.TrailingZeroCount(b);
                separate[b] = separate[b ^ lowest] + explained[a | lowest] - explained[a];
                double joint = explained[a | b] - explained[a];
                ratio = joint > NoGain && separate[b] < ratio * joint ? separate[b] / joint : ratio;
            }
        }

        return Math.Max(0, ratio);
    }
}
