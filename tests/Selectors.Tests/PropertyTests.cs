using MathNet.Numerics.LinearAlgebra;

namespace VarSel.Tests;

public sealed class PropertyTests
{
    public static TheoryData<SelectionMethod> Methods => [.. Expected.GreedyMethods];

    public static TheoryData<SelectionMethod> EagerMethods =>
        [.. Expected.GreedyMethods.Except([SelectionMethod.LazyFsca])];

    [Theory]
    [MemberData(nameof(EagerMethods))]
    public void Every_pick_is_the_textbooks_best(SelectionMethod method)
    {
        for (int seed = 0; seed < 48; seed++)
        {
            var random = new Random(seed);
            double[,] data = Samples.Correlated(
                random.Next(8, 50), random.Next(6, 40), seed, noise: Math.Pow(0.1, seed % 3));
            var options = new SelectionOptions
            {
                Method = method,
                Count = 6,
                UsesWideForm = seed % 2 == 0,
                Standardize = random.Next(2) == 0,
                Include = random.Next(3) == 0 ? [.. new[] { 4, 1 }.Take(random.Next(1, 3))] : [],
                Exclude = random.Next(3) == 0 ? [0, 5] : [],
                NoiseVariance = random.Next(2) == 0 ? 1e-6 : 0.05,
            };

            Selection selection = Selector.Select(data, options);

            Assert.Equal(options.Include, selection.Indices.Take(options.Include.Count));
            new Textbook(data, options.Standardize).AssertGreedy(selection, options);
        }
    }

    [Theory]
    [InlineData(SelectionMethod.Fsca)]
    [InlineData(SelectionMethod.FosMod)]
    public void The_lazy_search_is_the_papers(SelectionMethod method)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            double[,] data = Samples.Correlated(40, 15 * (1 + seed), seed, factors: 6);
            var options =
                new SelectionOptions { Method = method, Lazy = true, Count = 10, UsesWideForm = seed % 2 == 0 };

            Assert.Equal(new Textbook(data).Lazy(method, 10), Selector.Select(data, options).Indices);
        }
    }

    [Theory]
    [InlineData(SelectionMethod.FsfpFsca)]
    [InlineData(SelectionMethod.Ufs)]
    [InlineData(SelectionMethod.Itfs)]
    public void Lazy_equals_eager_with_fewer_scores_where_scores_only_fall(SelectionMethod method)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            double[,] data = Samples.Correlated(20 + (4 * seed), 70, seed);
            var options = new SelectionOptions { Method = method, Count = 15, Include = seed % 3 == 0 ? [7] : [] };
            Selection eager = Selector.Select(data, options);
            Selection lazy = Selector.Select(data, options with { Lazy = true });

            Assert.Equal(eager.Indices, lazy.Indices);
            Assert.InRange(lazy.ScoresEvaluated, 60, eager.ScoresEvaluated - 1);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Units_offsets_and_row_order_change_nothing(SelectionMethod method)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[,] data = Samples.Correlated(60, 20, seed).Map((x, _, _) => Math.Round(x * 1024) / 1024);
            var options = new SelectionOptions { Method = method, Count = 8, UsesWideForm = seed % 2 == 0 };
            SelectionOptions standardized = options with { Standardize = true };

            AssertSame(data, data.Map((x, _, _) => x * 3e-290), options);
            AssertSame(data, data.Map((x, _, _) => x * 7e290), options);
            AssertSame(data, data.Map((x, _, j) => x + (1e10 * j)), options);
            AssertSame(data, data.Rows(Enumerable.Range(0, 60).Select(i => (i * 7 + 3) % 60)), options);
            AssertSame(data, data.Map((x, _, j) => x * Math.Pow(-10, 28 * (j - 10))), standardized);
        }

        static void AssertSame(double[,] data, double[,] changed, SelectionOptions options)
        {
            Selection before = Selector.Select(data, options), after = Selector.Select(changed, options);
            Assert.Equal(before.Indices, after.Indices);
            Expected.AssertClose(before.VarianceExplained, after.VarianceExplained, 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Variance_never_falls_and_picks_end_at_the_rank(SelectionMethod method)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            int rank = 1 + (seed % 12);
            double[,] data = seed % 5 == 0
                ? Samples.Gaussian(rank + 1, 40, seed)
                : Samples.Correlated(50, 25, seed, rank, noise: 0);

            Selection selection = Selector.Select(
                data, new() { Method = method, Count = 99, UsesWideForm = seed % 2 == 0 });

            Assert.Equal((rank, StopReason.Exhausted), (selection.Indices.Count, selection.StopReason));
            Assert.Equal(selection.VarianceExplained.Order(), selection.VarianceExplained);
            Assert.Equal(100, selection.VarianceExplained[^1], 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_rounding_of_a_covariance_to_floats_adds_no_picks(SelectionMethod method)
    {
        var x = new Textbook(Samples.Correlated(60, 40, 1, factors: 5, noise: 0)).X;
        var covariance = Dataset.FromCovariance(MatrixView.FromMathNet(x.TransposeThisAndMultiply(x).ToSingle()));

        Assert.Equal(5, Selector.Select(covariance, new() { Method = method, Count = 40 }).Indices.Count);
    }

    [Fact]
    public void Rounding_amplified_by_a_tiny_pivot_does_not_pass_for_a_new_direction()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            double[,] z = Samples.Gaussian(200, 2, seed);
            double[,] data = Samples.Tabulate(
                200, 12, (i, j) => (j < 2 ? z[i, 0] : 0.1 * j * z[i, 0]) + (j == 1 ? 3e-5 : j) * z[i, 1]);

            Assert.Equal([0, 1], Selector.Select(data, new() { Count = 5, Include = [0, 1] }).Indices);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Gives_the_same_bits_on_any_number_of_threads_and_leaves_the_input_alone(SelectionMethod method)
    {
        foreach (double[,] data in (double[][,])[Samples.Correlated(300, 530, 1), Samples.Correlated(70, 2300, 2)])
        {
            double[] before = data.Flatten();
            var options = new SelectionOptions { Method = method, Count = 8, Refine = method == SelectionMethod.Fsca };
            Selection one = Selector.Select(data, options with { Threads = 1 });
            foreach (int threads in (int[])[2, 5])
            {
                Selection many = Selector.Select(data, options with { Threads = threads });
                Assert.Equal(one.Indices, many.Indices);
                Assert.Equal(one.VarianceExplained, many.VarianceExplained);
            }

            Assert.Equal(before, data.Flatten());
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_covariance_matrix_gives_the_picks_of_its_rows(SelectionMethod method)
    {
        foreach (int rows in (int[])[12, 80])
        {
            double[,] data = Samples.Correlated(rows, 20, rows).Map((x, _, j) => j == 3 ? 1.5 : x);
            var x = new Textbook(data).X;
            var covariance = Dataset.FromCovariance(MatrixView.FromMathNet(x.TransposeThisAndMultiply(x)));
            var options = new SelectionOptions { Method = method, Count = 8, Standardize = rows > 20 };
            Selection expected = Selector.Select(data, options), actual = Selector.Select(covariance, options);

            Assert.Equal(expected.Indices, actual.Indices);
            Expected.AssertClose(expected.VarianceExplained, actual.VarianceExplained, 1e-9);
        }
    }

    [Theory]
    [InlineData(SelectionMethod.Fsca)]
    [InlineData(SelectionMethod.LazyFsca)]
    public void A_tie_of_every_column_at_the_last_pick_is_settled_in_linear_work(SelectionMethod method)
    {
        // Work quadratic in these 300,000 variables would not end.
        Selection selection = Selector.Select(Samples.Gaussian(3, 300_000, 1), new() { Method = method, Count = 5 });

        Assert.Equal(2, selection.Indices.Count);
        Assert.Equal(100, selection.VarianceExplained[^1], 1e-7);
    }

    [Fact]
    public void Pfs_converges_on_a_flat_spectrum()
    {
        double[,] noise = Samples.Gaussian(260, 240, 5);
        var options = new SelectionOptions { Method = SelectionMethod.Pfs, Count = 3 };
        Selection selection = Selector.Select(noise, options);

        Assert.True(selection.HasConverged);
        new Textbook(noise).AssertGreedy(selection, options);
    }
}
