using MathNet.Numerics.LinearAlgebra;

namespace VarSel.Tests;

public sealed class MetricsTests
{
    [Theory]
    [InlineData(40, 12)]
    [InlineData(9, 40)]
    public void Frame_potential_and_mutual_information_follow_their_definitions(int rows, int columns)
    {
        double[,] data = Samples.Correlated(rows, columns, 3);
        var textbook = new Textbook(data);
        Matrix<double> rho = textbook.Correlations(), c = textbook.Correlations(1e-3);
        int[] subset = [7, 0, 4], all = [.. Enumerable.Range(0, columns)];

        SubsetMetrics metrics = Metrics.Evaluate(data, subset, new() { NoiseVariance = 1e-3 });

        Expected.AssertClose(textbook.Curve(subset), metrics.VarianceExplained, 1e-10);
        Assert.Equal(subset.Sum(i => subset.Sum(j => rho[i, j] * rho[i, j])), metrics.FramePotential, 1e-12);
        Assert.Equal(
            (LogDet(subset) + LogDet([.. all.Except(subset)]) - LogDet(all)) / 2, metrics.MutualInformation, 1e-8);

        double LogDet(int[] set) =>
            Matrix<double>.Build.Dense(set.Length, set.Length, (i, j) => c[set[i], set[j]]).Cholesky()
                .DeterminantLn / Math.Log(2);
    }

    [Fact]
    public void A_named_duplicate_explains_nothing_more()
    {
        SubsetMetrics metrics = Metrics.Evaluate(Samples.HardCase("duplicates"), [0, 1, 2]);

        Expected.AssertClose([50, 50, 100], metrics.VarianceExplained, 1e-12);
        Assert.Equal(5, metrics.FramePotential, 1e-12);
    }

    [Theory]
    [InlineData(30, 12, 12)]
    [InlineData(200, 150, 5)]
    [InlineData(200, 150, 100)]
    [InlineData(90, 400, 8)]
    [InlineData(10, 50, 20)]
    public void The_pca_bound_is_the_singular_values(int rows, int columns, int count)
    {
        double[,] flat = Samples.Gaussian(rows, columns, 1), steep = Samples.Correlated(rows, columns, 2, noise: 1e-4);
        foreach (double[,] data in new[] { flat, steep })
        {
            Expected.AssertClose(new Textbook(data).PcaBound().Take(count), Metrics.PcaBound(data, count), 1e-8);
        }
    }

    [Fact]
    public void The_pca_bound_counts_a_repeated_eigenvalue_every_time()
    {
        double[] variances = [.. Enumerable.Range(0, 300).Select(j => j < 4 ? 9 : 8.0 - (j / 40.0))];
        var covariance = new MatrixView(Samples.Tabulate(300, 300, (i, j) => i == j ? variances[j] : 0));

        Expected.AssertClose(
            Enumerable.Range(1, 5).Select(n => 100 * variances.Take(n).Sum() / variances.Sum()),
            Metrics.PcaBound(Dataset.FromCovariance(covariance), 5),
            1e-8);
    }

    [Fact]
    public void Curve_metrics_match_a_worked_example()
    {
        double[] quick = [60, 99, 100], slow = [60, 80, 95, 99.5];

        Assert.Equal(2, Metrics.PicksToReach(slow, 80));
        Assert.Null(Metrics.PicksToReach(slow, 99.9));
        Assert.Equal((0.6 + 0.99 + 1 + 1) / 4, Metrics.AreaUnderCurve(quick, 5), 1e-15);
        Assert.Equal([100, 25], Metrics.RelativePerformance([quick, slow]));
        Assert.Null(Metrics.RelativePerformance([quick, [60, 70]]));
    }

    [Theory]
    [InlineData(18, true)]
    [InlineData(320, false)]
    public void A_comparison_agrees_with_each_method_run_alone(int columns, bool isComplete)
    {
        double[,] data = Samples.Correlated(150, columns, 7, noise: 0.05);
        var options = new SelectionOptions { Count = 3, Exclude = [2] };

        var comparison = Comparison.Run(data, options with { Refine = true, Lazy = isComplete });

        Assert.Equal(Expected.GreedyMethods, comparison.Methods.Select(report => report.Selection.Method));
        Assert.Equal((isComplete, isComplete), (comparison.HasCompleteCurves, comparison.Optimum is not null));
        foreach (MethodReport report in comparison.Methods)
        {
            SelectionMethod method = report.Selection.Method;
            SelectionOptions alone =
                options with { Method = method, Lazy = isComplete && method == SelectionMethod.FosMod };
            Assert.Equal(Selector.Select(data, alone).Indices, report.Selection.Indices);
            Assert.Equal(Selector.Select(data, alone with { Refine = true }).Indices, report.Refined!.Indices);
            Assert.Equal(
                Selector.Select(data, alone with { Count = report.Curve.Count }).VarianceExplained, report.Curve);
            Assert.Equal(
                Metrics.Evaluate(data, report.Selection.Indices).MutualInformation, report.Metrics.MutualInformation);
            Assert.Equal(isComplete, report.AreaUnderCurve is not null);
            Assert.InRange(report.RelativePerformance!.Value, 0, 100);
            Assert.InRange(
                comparison.Best.VarianceExplained[^1],
                report.Refined.VarianceExplained[^1] - 1e-8,
                comparison.PcaBound[2]);
        }
    }
}
