using System.Globalization;

namespace VarSel.Tests;

public sealed class RoundedCovarianceTests
{
    private const int Rank = 4;

    /// <summary>
    /// Ways to store a cell, each with how far it may move the variance explained, in points. A pick with the share s
    /// of its variance left magnifies the rounding by 1/s.
    /// </summary>
    public static TheoryData<string, bool, double> Roundings => new()
    {
        { "float", false, 1e-4 },
        { "float as text", false, 2e-4 },
        { "F3 as float", true, 3 },
        { "F3", true, 3 },
        { "F6", true, 2e-3 },
        { "F4", false, 0.05 },
        { "G4", false, 3 },
        { "G6", false, 0.02 },
        { "G10", false, 2e-6 },
    };

    [Theory]
    [MemberData(nameof(Roundings))]
    public void A_rounded_matrix_of_low_rank_is_accepted_and_its_rounding_is_never_picked(
        string rounding, bool isCorrelation, double tolerance)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            double[,] exact = Covariance(10 + (7 * seed), seed, isCorrelation);
            var rounded = Dataset.FromCovariance(new(exact.Map((cell, _, _) => Round(cell, rounding))));

            Selection selection = Selector.Select(rounded, new() { Count = 9 });
            Model model = Model.Fit(rounded, selection.Indices);

            Assert.Equal(Rank, selection.Indices.Count);
            Expected.AssertClose(
                Metrics.Evaluate(Dataset.FromCovariance(new(exact)), selection.Indices).VarianceExplained,
                selection.VarianceExplained,
                tolerance);
            Assert.All(model.RSquared, share => Assert.InRange(share, 0.9, 1));
            Assert.All(model.ResidualStandardDeviations, deviation => Assert.True(deviation >= 0));
        }
    }

    [Theory]
    [InlineData("float", 1e-4)]
    [InlineData("F3", 0.05)]
    [InlineData("G6", 1e-3)]
    [InlineData("R", 1e-8)]
    public void A_negative_variance_beyond_the_rounding_is_refused(string rounding, double shortfall)
    {
        double[,] c = Covariance(20, 1, isCorrelation: true)
            .Map((cell, i, j) => Round(i == j ? cell : cell * (1 + shortfall), rounding));

        var error = Assert.Throws<InputException>(() => Selector.Select(Dataset.FromCovariance(new(c))));

        Assert.Contains("not positive semi-definite", error.Message);
    }

    [Fact]
    public void A_matrix_that_passes_only_as_rounded_has_a_note_and_serves_every_method()
    {
        double[,] exact = Covariance(20, 1, isCorrelation: true);
        using var precise = new Analysis(Dataset.FromCovariance(new(exact)));
        using var rounded = new Analysis(Dataset.FromCovariance(new(exact.Map((cell, _, _) => Round(cell, "F3")))));

        Assert.Null(precise.DataNote);
        Assert.Contains("less than 0.2% of its variance left", rounded.DataNote);
        Assert.All(rounded.Compare(new() { Count = 3 }).Methods, report =>
        {
            Assert.Equal(3, report.Selection.Indices.Count);
            Assert.True(report.Metrics.MutualInformation > 0);
        });
    }

    [Fact]
    public void Short_decimals_that_are_valid_count_as_exact()
    {
        double[,] c = { { 1, 0.999 }, { 0.999, 1 } };

        Assert.Equal([0, 1], Selector.Select(Dataset.FromCovariance(new(c)), new() { Count = 2 }).Indices);
    }

    [Fact]
    public void A_reused_selector_allocates_nothing_for_a_rounded_matrix()
    {
        double[,] c = Covariance(20, 1, isCorrelation: true).Map((cell, _, _) => Round(cell, "F3"));
        using var selector = new Selector(new() { Count = 3, Threads = 1 });
        (int[] picks, double[] curve) = (new int[3], new double[3]);

        Assert.Equal(0, Allocation.Of(() => selector.Select(Dataset.FromCovariance(new(c)), picks, curve)));
    }

    private static double[,] Covariance(int variables, int seed, bool isCorrelation)
    {
        double[,] loadings = Samples.Gaussian(Rank, variables, seed).Map((cell, _, j) => cell * (1 + (j % 3)));
        double[,] c = Samples.Tabulate(
            variables, variables, (i, j) => Enumerable.Range(0, Rank).Sum(f => loadings[f, i] * loadings[f, j]));
        return isCorrelation ? c.Map((cell, i, j) => cell / Math.Sqrt(c[i, i] * c[j, j])) : c;
    }

    private static double Round(double cell, string rounding) => rounding switch
    {
        "float" => (float)cell,
        "float as text" => Parse(((float)cell).ToString(CultureInfo.InvariantCulture)),
        "F3 as float" => (float)Round(cell, "F3"),
        _ => Parse(cell.ToString(rounding, CultureInfo.InvariantCulture)),
    };

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
