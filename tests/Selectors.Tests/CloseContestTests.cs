namespace VarSel.Tests;

/// <summary>Data so clean, or so symmetric, that rounding or ties could decide.</summary>
public class CloseContestTests
{
    [Theory]
    [InlineData(SelectionMethod.Fsca)]
    [InlineData(SelectionMethod.FosMod)]
    public void The_variance_stays_within_the_contract_near_the_rank(SelectionMethod method) =>
        Assert.All(Enumerable.Range(0, 30), seed =>
        {
            // Half of the columns start out at a large constant, which makes them nearly dependent.
            var random = new Random(seed);
            int[] stuck = [.. Enumerable.Range(0, 80).Select(j => j % 2 == 0 ? random.Next(15, 30) : 0)];
            double[,] data = Samples.Correlated(30, 80, seed, factors: 7)
                .Map((value, i, j) => i < stuck[j] ? (j % 3 == 0 ? 1234.5 : 0.1) : value);

            Selection selection = Selector.Select(data, new() { Method = method, Count = 29 });

            double[] curve = new Textbook(data).Curve(selection.Indices);
            Expected.AssertClose(curve, selection.VarianceExplained, Expected.VarianceTolerance);
            Assert.Equal(curve[^1], Model.Fit(data, selection.Indices).VarianceExplained, Expected.VarianceTolerance);

            // Moments have no rows to go back to, and must say so.
            using var moments = new Moments(80);
            moments.Add(new MatrixView(data));
            Selection streamed = Selector.Select(moments, new() { Method = method, Count = 29 });
            Assert.Equal(0, selection.VarianceUncertainty);
            Expected.AssertClose(
                new Textbook(data).Curve(streamed.Indices),
                streamed.VarianceExplained,
                Expected.VarianceTolerance + streamed.VarianceUncertainty);
        });

    [Fact]
    public void A_contest_among_hundreds_of_doubtful_columns_is_settled_for_all_of_them() =>
        Assert.All(Enumerable.Range(0, 4), seed =>
        {
            // After the first pick every column has 4e-10 of itself left, and their scores differ by about 1e-7.
            double[,] z = Samples.Gaussian(140, 2, seed), noise = Samples.Gaussian(140, 300, seed + 10);
            double[,] data = noise.Map((e, i, j) => z[i, 0] + (j == 0 ? 0 : 2e-5 * (z[i, 1] + (1e-3 * e))));
            var options = new SelectionOptions { Count = 2, Include = [0] };

            new Textbook(data).AssertGreedy(Selector.Select(data, options), options);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Uncorrelated_columns_of_one_size_are_taken_in_order(bool isLazy)
    {
        double[,] walsh = Samples.Tabulate(64, 40, (i, j) => 1 - (2 * (int.PopCount(i & (j + 1)) % 2)));

        Selection selection = Selector.Select(walsh, new() { Count = 40, Lazy = isLazy });

        Assert.Equal(Enumerable.Range(0, 40), selection.Indices);
        Assert.Equal(isLazy ? 40 + 39 : 40 * 41 / 2, selection.ScoresEvaluated);
    }

    [Fact]
    public void The_lazy_search_is_the_papers_however_few_columns_it_reaches() =>
        Assert.All(Enumerable.Range(0, 3), seed =>
        {
            // Nearly independent columns of mixed sizes, so that a step reaches a handful of the 420.
            double[,] data = Samples.Gaussian(300, 420, seed).Map((value, _, j) => value * (1 + (400.0 / (20 + j))));

            Selection selection = Selector.Select(data, new() { Method = SelectionMethod.LazyFsca, Count = 8 });

            Assert.Equal(new Textbook(data).Lazy(SelectionMethod.Fsca, 8), selection.Indices);
        });
}
