namespace VarSel.Tests;

public sealed class ModelCheckTests
{
    private static readonly double[,] Data = Samples.Correlated(100, 6, 1, factors: 1, noise: 0.05);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_channel_that_faded_to_nothing_does_not_make_noise_look_explained(bool standardize)
    {
        using var moments = new Moments(6, new() { ForgettingFactor = 0.9, Threads = 1 });
        double[,] stuck = Data.Map((x, _, j) => j == 2 ? 4095 : x);
        moments.Add(new MatrixView(Data));
        for (int block = 0; block < 160; block++)
        {
            moments.Add(new MatrixView(stuck));
            var model = Model.Fit(moments, [0], new() { Standardize = standardize });
            double[,] noise = Samples.Gaussian(100, 6, block).Map((x, _, j) => model.Means[j] + (1000 * x));
            ModelCheck still = new(model), recovered = new(model);

            still.Add(new MatrixView(noise.Map((x, _, j) => j == 2 ? 4095 : x)));
            recovered.Add(new MatrixView(noise));

            Assert.InRange(still.VarianceExplained, -1e6, 90);
            Assert.InRange(recovered.VarianceExplained, -1e6, 90);
            Assert.InRange(recovered.RootMeanSquareError(2), 700, 1300);
            Assert.True(block < 3 || recovered.WorstVariables(1)[0] == 2);
        }
    }

    [Fact]
    public void Rows_of_any_size_give_the_same_percentage()
    {
        var model = Model.Fit(Data, [0]);

        double[] percentages = Array.ConvertAll([1e30, 1e170, 1e300], size =>
        {
            var check = new ModelCheck(model);
            check.Add(new MatrixView(Samples.Gaussian(50, 6, 2).Map((x, _, _) => x * size)));
            return check.VarianceExplained;
        });

        Assert.InRange(percentages[0], -1e5, 50);
        Assert.All(percentages, percentage => Assert.Equal(percentages[0], percentage, 1e-8));
    }

    [Fact]
    public void An_estimate_that_overflows_is_an_error()
    {
        var model = Model.Fit(Data.Map((x, _, j) => j == 5 ? 1e6 * x : x), [0]);

        Assert.All<Action>(
            [() => model.Reconstruct([1e307], new double[6]), () => model.Reconstruct([1e37f], new float[6])],
            call => Assert.Contains("too large", Assert.Throws<InputException>(call).Message));
    }

    [Fact]
    public void Variables_are_ranked_against_their_own_training_error()
    {
        double[,] data = Data.Map((x, _, j) => j == 3 ? x / 1000 : x);
        var check = new ModelCheck(Model.Fit(data, [0]));

        check.Add(new MatrixView(data.Map((x, _, j) => j == 3 ? x + 0.01 : x)));

        Assert.Equal(3, check.WorstVariables(5)[0]);
        Assert.True(check.RootMeanSquareError(3) < check.RootMeanSquareError(4));
    }

    [Fact]
    public void Threads_that_share_a_check_lose_no_row()
    {
        var model = Model.Fit(Data, [0, 3]);
        var check = new ModelCheck(model);
        Thread[] threads = [.. Enumerable.Range(0, 4).Select(_ => new Thread(() =>
        {
            for (int i = 0; i < 20000; i++)
            {
                check.Add(new MatrixView(Data).SliceRows(i % 100, 1));
            }
        }))];

        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        Assert.Equal(80000, check.Rows);
        Assert.Equal(model.VarianceExplained, check.VarianceExplained, 1e-9);
    }
}
