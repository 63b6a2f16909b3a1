namespace VarSel.Tests;

/// <summary>The published figures of Zocco, Maggipinto, Susto and McLoone that the public data reproduces.</summary>
public sealed class PaperTests
{
    [Theory]
    [InlineData("music", SelectionMethod.Fsca, "28/40/49/61", 0.785)]
    [InlineData("music", SelectionMethod.LazyFsca, "28/40/49/61", 0.785)]
    [InlineData("music", SelectionMethod.FosMod, "28/40/49/61", 0.785)]
    [InlineData("music", SelectionMethod.Pfs, "29/40/48/61", 0.786)]
    [InlineData("music", SelectionMethod.Itfs, "31/41/49/61", 0.771)]
    [InlineData("music", SelectionMethod.FsfpFsca, "29/42/53/64", 0.758)]
    [InlineData("gases", SelectionMethod.Fsca, "1/2/2/3", 0.999)]
    [InlineData("gases", SelectionMethod.LazyFsca, "1/2/2/3", 0.999)]
    [InlineData("gases", SelectionMethod.FosMod, "2/2/3/9", 0.991)]
    [InlineData("gases", SelectionMethod.Pfs, "1/2/2/3", 0.999)]
    [InlineData("arrhythmia", SelectionMethod.Fsca, "20/33/47/71", 0.954)]
    [InlineData("arrhythmia", SelectionMethod.LazyFsca, "20/33/47/71", 0.954)]
    [InlineData("arrhythmia", SelectionMethod.Pfs, "21/34/47/71", 0.952)]
    public void Needs_the_published_numbers_of_variables(string name, SelectionMethod method, string picks, double area)
    {
        double[,] data = Samples.Real(name);
        int v = data.GetLength(1);
        IReadOnlyList<double> curve = Selector.Select(data, new() { Method = method, Count = v }).VarianceExplained;

        Assert.Equal(
            picks, string.Join('/', new[] { 80, 90, 95, 99 }.Select(percent => Metrics.PicksToReach(curve, percent))));
        Assert.Equal(area, Metrics.AreaUnderCurve(curve, v), 0.0005);
    }

    [Fact]
    public void Pitprops_has_the_published_variance_and_picks_in_common_with_the_optimum()
    {
        var comparison = Comparison.Run(Samples.Real("pitprops"), new() { Count = 7 });
        Selection[] selections = [.. comparison.Methods.Take(6).Select(report => report.Selection)];

        Expected.AssertClose(
            [85.3, 85.3, 85.3, 85.3, 86.9, 83.9], selections.Select(s => s.VarianceExplained[^1]), 0.05);
        Assert.Equal(
            [3, 3, 3, 3, 7, 4], selections.Select(s => Metrics.PicksInCommon(s.Indices, comparison.Optimum!.Indices)));
        Assert.Equal(SelectionMethod.Itfs, comparison.Best.Method);
    }

    [Theory]
    [InlineData("pitprops", 10, 10)]
    [InlineData("arrhythmia", 25, 29)]
    public void Lazy_and_eager_part_where_the_paper_says(string name, int earliest, int latest)
    {
        Selection eager = Selector.Select(Samples.Real(name), new() { Count = 40 });
        Selection lazy = Selector.Select(Samples.Real(name), new() { Count = 40, Method = SelectionMethod.LazyFsca });

        Assert.InRange(
            eager.Indices.Zip(lazy.Indices).TakeWhile(pair => pair.First == pair.Second).Count() + 1, earliest, latest);
    }

    [Fact]
    public void Pitprops_has_the_known_optima()
    {
        Selection[] optima =
        [
            .. Enumerable.Range(1, 8)
                .Select(k => Selector.Select(
                    Samples.Real("pitprops"), new() { Method = SelectionMethod.Optimal, Count = k })),
        ];

        Assert.All(optima, optimum => Assert.True(optimum.IsProvenOptimal));
        Expected.AssertClose(
            [24.7609, 42.8423, 55.4964, 64.4453, 73.0847, 80.9356, 86.8822, 92.7219],
            optima.Select(optimum => optimum.VarianceExplained[^1]),
            5e-5);
    }

    [Fact]
    public void Music_has_the_known_metrics()
    {
        double[,] music = Samples.Real("music");
        SubsetMetrics metrics = Metrics.Evaluate(music, Selector.Select(music, new() { Count = 10 }).Indices);
        double bound = Metrics.PcaBound(music, 10)[^1];

        Expected.AssertClose(
            [52.514365, 14.540239, 12.069929, 65.885585],
            [metrics.VarianceExplained[^1], metrics.FramePotential, metrics.MutualInformation, bound],
            1e-6);
    }

    [Fact]
    public void Jeffers_correlations_give_the_known_picks()
    {
        var correlations = Dataset.FromCovariance(new MatrixView(Samples.Real("pitprops-correlation")));
        Selection selection = Selector.Select(correlations, new() { Count = 7 });

        Assert.Equal([1, 6, 3, 11, 10, 4, 7], selection.Indices);
        Assert.Equal(86.587970, selection.VarianceExplained[^1], 1e-6);
    }
}
