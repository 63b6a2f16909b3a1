namespace VarSel.Tests;

// Real data and hard cases, against the picks and variance curves of the NumPy oracle.
public abstract partial class Conformance
{
    public static TheoryData<string> RealNames => [.. Expected.RealEntries.Select(entry => entry.Name).Distinct()];

    public static TheoryData<string> HardNames => [.. Samples.HardCaseNames];

    [Theory]
    [MemberData(nameof(RealNames))]
    public void Every_method_matches_the_oracle_on_the_streamed_moments_of_real_data(string name)
    {
        using Moments moments = Stream(Samples.Real(name));

        Assert.All(Real(name), expected => expected.AssertMatches(Select(moments, expected.Options)));
    }

    [Theory]
    [MemberData(nameof(RealNames))]
    public void Both_forms_match_the_oracle_on_real_data(string name)
    {
        // Each product of the largest set takes seconds on an emulated device, so there one method stands for all.
        Expected[] entries = name == "oes-torch" ? [Expected.Real(name, "fsca")] : Real(name);

        Assert.All(entries, expected => Assert.All(BothForms, isWide =>
            expected.AssertMatches(Select(expected.Data, expected.Options with { UsesWideForm = isWide }))));
    }

    [Theory]
    [MemberData(nameof(HardNames))]
    public void Hard_cases_match_the_oracle_in_both_forms_and_streamed(string name)
    {
        using Moments moments = Stream(Samples.HardCase(name));
        foreach (Expected expected in new[] { Expected.Hard(name, "fsca"), Expected.Hard(name, "lazy-fsca") })
        {
            expected.AssertMatches(Select(expected.Data, expected.Options with { UsesWideForm = false }));
            expected.AssertMatches(Select(expected.Data, expected.Options with { UsesWideForm = true }));
            expected.AssertMatchesFromMoments(Select(moments, expected.Options));
        }
    }

    [Theory]
    [MemberData(nameof(HardNames))]
    public void Every_method_reports_the_true_variance_of_distinct_picks_on_hard_cases(string name)
    {
        var hard = Expected.Hard(name, "fsca");
        var textbook = new Textbook(hard.Data);
        IEnumerable<SelectionOptions> cases =
            from method in Expected.GreedyMethods
            from isWide in BothForms
            select hard.Options with { Method = method, UsesWideForm = isWide, Refine = method == SelectionMethod.Ufs };

        Assert.All(cases, options =>
        {
            Selection selection = Select(hard.Data, options);
            Assert.Distinct(selection.Indices);
            double explained = textbook.VarianceExplained(selection.Indices);
            Assert.Equal(explained, selection.VarianceExplained[^1], Expected.VarianceTolerance);
        });
    }

    [Fact]
    public void The_Pitprops_correlations_as_a_covariance_give_the_oracles_picks()
    {
        Dataset correlations = Dataset.FromCovariance(new MatrixView(Samples.Real("pitprops-correlation")));

        Selection selection = Select(correlations, new() { Count = 7 });

        Assert.Equal([1, 6, 3, 11, 10, 4, 7], selection.Indices);
        Assert.Equal(86.587970, selection.VarianceExplained[^1], 1e-6);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_optimal_search_proves_the_Pitprops_optimum(bool isWide)
    {
        SelectionOptions options = new() { Method = SelectionMethod.Optimal, TimeLimit = TimeSpan.FromHours(1) };

        Selection optimum = Select(Samples.Real("pitprops"), options with { Count = 5, UsesWideForm = isWide });

        Assert.True(optimum.IsProvenOptimal);
        Assert.Equal(73.0847, optimum.VarianceExplained[^1], 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_metrics_of_the_music_data_are_the_oracles(bool isWide)
    {
        double[,] music = Samples.Real("music");
        var options = new SelectionOptions { Count = 10, Backend = backend, UsesWideForm = isWide };

        SubsetMetrics metrics = Metrics.Evaluate(music, Select(music, options).Indices, options);

        Assert.Equal(14.540239, metrics.FramePotential, 1e-6);
        Assert.Equal(12.069929, metrics.MutualInformation, 1e-6);
        Assert.Equal(65.885585, Metrics.PcaBound(music, 10, options)[^1], 1e-6);
    }

    private static Expected[] Real(string name) =>
        [.. Expected.RealEntries.Where(entry => entry.Name == name).Select(entry => Expected.Real(name, entry.Method))];
}
