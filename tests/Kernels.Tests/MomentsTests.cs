namespace VarSel.Tests;

public sealed class MomentsTests : Twins
{
    private const int Rows = 90;
    private const int Columns = 7;

    private static readonly double[,] Noise = Samples.Gaussian(Rows, Columns, 1).Map(
        (x, _, _) => Math.Round(x * 4096) / 4096);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 1)]
    [InlineData(90, 1)]
    [InlineData(1, 0.9)]
    [InlineData(13, 0.9)]
    [InlineData(90, 0.9)]
    public void Blocks_of_any_size_give_the_two_pass_moments_despite_offsets_and_drift(int blockRows, double forgetting)
    {
        // Column 0 is constant, 1 wakes up late, 2 grows by 25 orders of magnitude, and the rest drift.
        double[,] small = Noise.Map(
            (x, i, j) => j switch { 0 => 0, 1 => i < 50 ? 0 : x, 2 => x * Math.ScaleB(1, i), _ => x + (i * j) });
        var rows = new MatrixView(small.Map((x, _, j) => j == 2 ? x : x + 1e9));
        Moments moments = Own(new Moments(Columns, new() { ForgettingFactor = forgetting }));

        for (int first = 0; first < Rows; first += blockRows)
        {
            moments.Add(rows.SliceRows(first, Math.Min(blockRows, Rows - first)));
        }

        AssertMoments(small, forgetting, moments);
        Assert.Equal(1e9, moments.Mean(0));
    }

    [Fact]
    public void Merging_in_any_order_gives_the_two_pass_moments()
    {
        double[,] data = Noise.Map((x, i, j) => j == 0 ? i / 30 : j == 1 ? x * Math.Pow(1e30, i / 30) : x + i);
        foreach (int[] order in (int[][])[[0, 1, 2], [2, 0, 1], [1, 2, 0]])
        {
            Moments all = Own(new Moments(Columns));
            all.Merge(Own(new Moments(Columns)));
            foreach (int third in order)
            {
                Moments part = Own(new Moments(Columns));
                part.Add(new MatrixView(data).SliceRows(30 * third, 30));
                all.Merge(part);
            }

            AssertMoments(data, 1, all);
        }
    }

    [Fact]
    public void A_refused_block_adds_nothing()
    {
        Moments moments = Own(new Moments(Columns));
        moments.Add(new MatrixView(Noise));

        var notFinite = Assert.Throws<InputException>(
            () => moments.Add(new(Noise.Map((x, i, j) => (i, j) == (8, 3) ? double.NaN : x))));
        var narrow = Assert.Throws<InputException>(() => moments.Add(new(new double[2, 3])));

        Assert.Contains("row 98, column 3", notFinite.Message);
        Assert.Contains("7 variables", narrow.Message);
        AssertMoments(Noise, 1, moments);
    }

    [Fact]
    public void A_variable_that_stops_moving_is_forgotten_into_a_constant()
    {
        Moments moments = Own(new Moments(Columns, new() { ForgettingFactor = 0.5 }));
        moments.Add(new MatrixView(Noise));
        for (int block = 0; block < 30; block++)
        {
            moments.Add(new(Noise.Map((x, _, j) => j == 0 ? 0.1 : x)));
        }

        Assert.Equal((0, 0, 0.1), (moments.Gram[0, 0], moments.Gram[0, 1], moments.Mean(0)));
    }

    [Fact]
    public void A_huge_spike_is_forgotten_without_a_trace()
    {
        Moments moments = Own(new Moments(Columns, new() { ForgettingFactor = 0.6 }));
        moments.Add(new(Noise.Map((x, i, j) => (i, j) == (5, 2) ? 1e70 : x)));
        for (int row = 0; row < 15 * Rows; row += 3)
        {
            moments.Add(new MatrixView(Noise).SliceRows(row % Rows, 3));
        }

        moments.Columns.Rows = Rows;
        AssertMoments(Noise, 0.6, moments);
    }

    [Fact]
    public void A_matrix_that_cannot_fit_is_refused_with_its_size() =>
        Assert.Contains("32000.", Assert.Throws<InputException>(() => new Moments(2_000_000)).Message);

    private static void AssertMoments(double[,] data, double forgetting, Moments moments)
    {
        double[] weights = [.. Enumerable.Range(0, Rows).Select(i => Math.Pow(forgetting, Rows - 1 - i))];
        double[] means = [.. Enumerable.Range(0, Columns).Select(
            j => weights.Select((w, i) => w * data[i, j]).Sum() / weights.Sum())];
        double[,] centred = data.Map((x, i, j) => Math.Sqrt(weights[i]) * (x - means[j]));
        double[,] gram = Product(centred, centred);

        Assert.Equal(Rows, moments.Rows);
        Assert.Equal(means[2], moments.Mean(2), 1e-13 * Math.Sqrt(gram[2, 2]));
        for (int i = 0; i < Columns; i++)
        {
            for (int j = i; j < Columns; j++)
            {
                double actual = moments.Gram[i, j] / moments.Columns.Scale[i] / moments.Columns.Scale[j];
                Assert.Equal(gram[i, j], actual, 1e-14 * Math.Sqrt(gram[i, i] * gram[j, j]));
            }
        }
    }
}
