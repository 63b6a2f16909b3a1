namespace VarSel.Tests;

public sealed class BetterThanGreedyTests
{
    [Theory]
    [MemberData(nameof(PropertyTests.Methods), MemberType = typeof(PropertyTests))]
    public void Refinement_never_lowers_the_variance_and_ends_where_no_swap_helps(SelectionMethod method)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            double[,] data = Samples.Correlated(30, 16, seed, factors: 6);
            var textbook = new Textbook(data);
            var options = new SelectionOptions
            {
                Method = method,
                Count = 5,
                Include = seed % 3 == 0 ? [2] : [],
                Exclude = [5],
                UsesWideForm = seed % 2 == 0,
            };

            Selection plain = Selector.Select(data, options);
            Selection refined = Selector.Select(data, options with { Refine = true });

            Assert.True(refined.VarianceExplained[^1] >= plain.VarianceExplained[^1] - 1e-12);
            Assert.Equal(options.Include, refined.Indices.Take(options.Include.Count));
            Expected.AssertClose(textbook.Curve(refined.Indices), refined.VarianceExplained, 1e-9);
            foreach (int pick in refined.Indices.Skip(options.Include.Count))
            {
                double[] scores = textbook.Scores(
                    SelectionMethod.Fsca, [.. refined.Indices.Except([pick])], options.Exclude, 0);
                Assert.Equal(1, scores[pick] / scores.Max(), 1e-8);
            }
        }
    }

    [Fact]
    public void Optimal_equals_brute_force_and_lies_between_greedy_and_pca()
    {
        int wins = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            int v = 7 + (seed % 7), k = 2 + (seed % 4);
            double[,] data = Samples.Correlated(8 + seed, v, seed, factors: 2 + (seed % 9));
            var options = new SelectionOptions
            {
                Count = k,
                Standardize = seed % 3 == 0,
                Include = seed % 5 == 0 ? [3] : [],
                Exclude = seed % 4 == 0 ? [1] : [],
                UsesWideForm = seed % 2 == 0,
                TimeLimit = Timeout.InfiniteTimeSpan,
            };
            var textbook = new Textbook(data, options.Standardize);
            double best = Subsets(v, k)
                .Where(subset => options.Include.All(subset.Contains) && !options.Exclude.Any(subset.Contains))
                .Max(textbook.VarianceExplained);

            Selection optimum = Selector.Select(data, options with { Method = SelectionMethod.Optimal });

            Assert.True(optimum.IsProvenOptimal);
            Assert.Equal(best, textbook.VarianceExplained(optimum.Indices), 1e-9);
            Expected.AssertClose(textbook.Curve(optimum.Indices), optimum.VarianceExplained, 1e-9);
            double refined = Selector.Select(data, options with { Refine = true }).VarianceExplained[^1];
            Assert.InRange(best, refined - 1e-9, Metrics.PcaBound(data, k, options)[^1] + 1e-9);
            wins += best > refined + 1e-6 ? 1 : 0;
        }

        Assert.True(wins > 0, "The inputs must include some that the starting subset does not solve.");
    }

    [Fact]
    public void Optimal_with_a_variance_target_finds_the_smallest_subset_that_reaches_it()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            double[,] data = Samples.Correlated(30, 9, seed, factors: 6);
            var textbook = new Textbook(data);
            double target = Subsets(9, 4).Max(textbook.VarianceExplained) - 1e-6;

            Selection optimum = Selector.Select(
                data, new() { Method = SelectionMethod.Optimal, VarianceTarget = target });

            Assert.Equal((4, StopReason.Variance), (optimum.Indices.Count, optimum.StopReason));
        }
    }

    [Fact]
    public void Optimal_out_of_time_returns_the_greedy_subset_unproven()
    {
        double[,] data = Samples.Gaussian(100, 60, 1);
        var options = new SelectionOptions { Count = 12, TimeLimit = TimeSpan.Zero };

        Selection found = Selector.Select(data, options with { Method = SelectionMethod.Optimal });

        Assert.False(found.IsProvenOptimal);
        Assert.Equal(Selector.Select(data, options).Indices.Order(), found.Indices.Order());
    }

    [Fact]
    public void Optimal_out_of_time_keeps_no_pick_past_the_variance_target()
    {
        for (int seed = 0; seed < 3; seed++)
        {
            Selection found = Selector.Select(
                Samples.Correlated(200, 80, seed, factors: 25, noise: 0.5),
                new() { Method = SelectionMethod.Optimal, VarianceTarget = 97, TimeLimit = TimeSpan.FromSeconds(0.2) });

            Assert.Equal(found.Indices.Count, Metrics.PicksToReach(found.VarianceExplained, 97));
        }
    }

    [Fact]
    public void The_guarantees_follow_their_definitions_and_hold()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            double[,] data = Samples.Correlated(20, 6, seed, noise: 2);
            var textbook = new Textbook(data);
            int[] masks = [.. Enumerable.Range(0, 64)];
            double[] g = [.. masks.Select(mask => textbook.VarianceExplained(Members(mask)))];
            double alpha = (from b in masks
                            from a in masks
                            from i in Members(63 & ~b)
                            where (a & ~b) == 0
                            select 1 - ((g[b | (1 << i)] - g[b]) / (g[a | (1 << i)] - g[a]))).Max();
            double gamma = (from a in masks
                            from b in masks
                            where b > 0 && (a & b) == 0
                            select Members(b).Sum(i => g[a | (1 << i)] - g[a]) / (g[a | b] - g[a])).Min();

            GreedyGuarantees guarantees = Metrics.Guarantees(data, 3);

            Assert.Equal(19.0 / 27, guarantees.NemhauserBound, 1e-15);
            Assert.Equal(alpha, guarantees.Curvature!.Value, 1e-9);
            Assert.Equal(gamma, guarantees.SubmodularityRatio!.Value, 1e-9);
            Assert.Equal((1 - Math.Pow((3 - (alpha * gamma)) / 3, 3)) / alpha, guarantees.Bound!.Value, 1e-9);
            double greedy = Selector.Select(data, new() { Count = 3 }).VarianceExplained[^1];
            Assert.True(greedy >= guarantees.Bound * Subsets(6, 3).Max(textbook.VarianceExplained));
        }

        Assert.Equal(1, Metrics.Guarantees(Samples.HardCase("ties"), 2).Bound!.Value, 1e-9);
        Assert.Null(Metrics.Guarantees(Samples.Gaussian(20, 15, 1), 2).Bound);
    }

    private static int[] Members(int mask) => [.. Enumerable.Range(0, 16).Where(bit => (mask & (1 << bit)) != 0)];

    private static IEnumerable<int[]> Subsets(int v, int k) =>
        Enumerable.Range(0, 1 << v).Where(mask => int.PopCount(mask) == k).Select(Members);
}
