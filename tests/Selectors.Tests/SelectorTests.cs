using MathNet.Numerics.LinearAlgebra;

namespace VarSel.Tests;

public sealed class SelectorTests
{
    private static readonly double[,] Data = Samples.Correlated(60, 14, 1);

    public static TheoryData<string, string> BadData => new()
    {
        { "empty", "empty" },
        { "one row", "only one row" },
        { "constant", "Every column is constant" },
        { "nan", "row 41, column 9 (counted from 0) is NaN" },
        { "infinity", "row 0, column 13 (counted from 0) is infinity" },
        { "overflow", "column 2 (counted from 0) are too large" },
    };

    [Fact]
    public void Stops_at_whichever_limit_comes_first_and_says_which()
    {
        IReadOnlyList<double> curve = Selector.Select(Data, new() { Count = 14 }).VarianceExplained;

        Assert.Equal((3, StopReason.Variance), Stop(new() { Count = 9, VarianceTarget = curve[2] }));
        Assert.Equal((2, StopReason.Count), Stop(new() { Count = 2, VarianceTarget = curve[2] }));
        Assert.Equal((12, StopReason.Exhausted), Stop(new() { VarianceTarget = 100, Exclude = [0, 1] }));
        Assert.Equal((curve.Count(explained => explained < 99) + 1, StopReason.Variance), Stop(new()));
        Assert.Equal((2, StopReason.Variance), Stop(new() { VarianceTarget = 0.1, Include = [5, 6] }));

        static (int, StopReason) Stop(SelectionOptions options)
        {
            Selection selection = Selector.Select(Data, options);
            return (selection.Indices.Count, selection.StopReason);
        }
    }

    [Fact]
    public void Ufs_discards_columns_above_its_limit_on_r_squared()
    {
        Selection limited = Selector.Select(
            Data, new() { Method = SelectionMethod.Ufs, Count = 14, MaxRSquared = 0.9 });
        var textbook = new Textbook(Data);

        Assert.Equal(StopReason.Exhausted, limited.StopReason);
        Assert.True(textbook.Unexplained(limited.Indices.SkipLast(1))[limited.Indices[^1]] >= 0.1);
        Assert.True(textbook.Unexplained(limited.Indices).Max() < 0.1);
    }

    [Fact]
    public void Every_layout_and_precision_gives_the_same_bits()
    {
        double[,] exact = Data.Map((x, _, _) => (float)x);
        var options = new SelectionOptions { Count = 5 };
        double[] padded = Samples.Tabulate(60, 17, (i, j) => j < 14 ? exact[i, j] : double.NaN).Flatten();
        float[] byColumn =
            [.. Samples.Tabulate(14, 61, (j, i) => i < 60 ? exact[i, j] : double.NaN).Flatten().Select(x => (float)x)];
        IReadOnlyList<double> expected = Selector.Select(exact, options).VarianceExplained;

        Assert.Equal(expected, Selector.Select(new MatrixView(padded, 60, 14, stride: 17), options).VarianceExplained);
        Assert.Equal(
            expected,
            Selector.Select(new MatrixView(byColumn, 60, 14, MatrixLayout.ColumnMajor, 61), options).VarianceExplained);
        Assert.Equal(expected, Selector.Select(Matrix<double>.Build.DenseOfArray(exact), options).VarianceExplained);
        Assert.Equal(
            expected, Selector.Select(Matrix<double>.Build.SparseOfArray(exact).ToSingle(), options).VarianceExplained);
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Methods), MemberType = typeof(PropertyTests))]
    public void A_reused_selector_remembers_nothing_and_allocates_nothing(SelectionMethod method)
    {
        var options = new SelectionOptions { Method = method, Count = 7, Threads = 1, Refine = true };
        double[][,] jobs = [Samples.Correlated(316, 50, 1), Samples.Correlated(20, 90, 2), Data];
        using var selector = new Selector(options);
        int[] indices = new int[7];
        double[] curve = new double[7];
        foreach (double[,] job in jobs)
        {
            Assert.Equal(7, selector.Select(job, indices, curve));
            Selection fresh = Selector.Select(job, options);
            Assert.Equal(fresh.Indices, indices);
            Assert.Equal(fresh.VarianceExplained, curve);
            Assert.Equal(fresh.ScoresEvaluated, selector.ToSelection().ScoresEvaluated);
        }

        Assert.Equal(0, Allocation.Of(() =>
        {
            foreach (double[,] job in jobs)
            {
                selector.Select(job, indices, curve);
            }
        }));
    }

    [Theory]
    [MemberData(nameof(PropertyTests.Methods), MemberType = typeof(PropertyTests))]
    public void Harder_data_of_the_same_size_allocates_nothing(SelectionMethod method)
    {
        double[,] easy = Samples.Correlated(316, 50, 1, factors: 8);
        double[][,] harder =
            [Samples.Gaussian(316, 50, 2), Samples.Correlated(316, 50, 3, 3, 1e-4), Samples.Correlated(
                316, 50, 4, 7, 0)];
        int[] indices = new int[7];
        double[] curve = new double[7];
        var warmed = new Queue<Selector>(Enumerable.Range(0, Allocation.Calls).Select(_ => Warm()));

        Assert.Equal(0, Allocation.Of(() =>
        {
            using Selector selector = warmed.Dequeue();
            foreach (double[,] data in harder)
            {
                selector.Select(data, indices, curve);
            }
        }));

        Selector Warm()
        {
            var selector = new Selector(new() { Method = method, Count = 7, Threads = 1 });
            selector.Select(easy, indices, curve);
            return selector;
        }
    }

    [Fact]
    public void A_selector_survives_a_failed_call_but_not_its_disposal()
    {
        var selector = new Selector(new() { Count = 3 });
        int[] indices = new int[3];
        double[] curve = new double[3];

        Assert.ThrowsAny<OperationCanceledException>(() => selector.Select(Data, indices, curve, new(canceled: true)));
        Assert.Throws<InvalidOperationException>(selector.ToSelection);
        Assert.Contains(
            "room for 2", Assert.Throws<InputException>(() => selector.Select(Data, new int[2], curve)).Message);
        Assert.Equal((3, StopReason.Count), (selector.Select(Data, indices, curve), selector.StopReason));
        selector.Dispose();
        Assert.Throws<ObjectDisposedException>(() => selector.Select(Data, indices, curve));
    }

    [Fact]
    public void Reports_each_pick_and_stops_when_cancelled()
    {
        using var cancellation = new CancellationTokenSource();
        var seen = new List<SelectionProgress>();
        var progress = new Immediate(report =>
        {
            seen.Add(report);
            if (report.Picks == 2)
            {
                cancellation.Cancel();
            }
        });

        Assert.ThrowsAny<OperationCanceledException>(
            () => Selector.Select(Data, new() { Count = 9 }, progress, cancellation.Token));

        IReadOnlyList<double> curve = Selector.Select(Data, new() { Count = 2 }).VarianceExplained;
        Assert.Equal([new(0, 0), new(1, curve[0]), new(2, curve[1])], seen);
    }

    [Theory]
    [MemberData(nameof(BadData))]
    public void Bad_data_gets_an_error_that_names_the_cause(string kind, string message)
    {
        double[,] data = kind switch
        {
            "empty" => new double[0, 4],
            "one row" => Data.Rows([0]),
            "constant" => Data.Map((_, _, j) => 0.1 * j),
            "nan" => Data.Map((x, i, j) => (i, j) == (41, 9) ? double.NaN : x),
            "infinity" => Data.Map((x, i, j) => (i, j) == (0, 13) ? double.NegativeInfinity : x),
            _ => Data.Map((x, i, j) => j == 2 ? Math.Pow(-1, i) * 1.7e308 : x),
        };

        Assert.Contains(message, Assert.Throws<InputException>(() => Selector.Select(data)).Message);
    }

    [Fact]
    public void Bad_options_get_an_error_that_names_the_cause()
    {
        double[,] data = Data.Map((x, i, j) => j == 0 ? 1 : j == 2 ? 2 * Data[i, 1] : x);
        string[] names = [.. Enumerable.Range(0, 14).Select(j => $"{400 + j}nm")];
        (SelectionOptions Options, string Message)[] cases =
        [
            (new() { Count = 0 }, "at least 1"),
            (new() { VarianceTarget = 101 }, "at most 100"),
            (new() { VarianceTarget = double.NaN }, "variance target"),
            (new() { Include = [3], Exclude = [3], VariableNames = names }, "\"403nm\" is both included and excluded"),
            (new() { Include = [3, 3] }, "included twice"),
            (new() { Include = [3, 4], Count = 1 }, "2 columns are included"),
            (new() { Include = [0] }, "column 0 is constant"),
            (new() { Include = [1, 2] }, "column 2 is a combination"),
            (new() { Exclude = [14] }, "columns are 0 to 13"),
            (new() { Exclude = [.. Enumerable.Range(1, 13)] }, "nothing to select"),
            (new() { Method = SelectionMethod.Pfs, Lazy = true }, "no lazy search"),
            (new() { MaxRSquared = 0.5 }, "belongs to the method ufs"),
            (new() { NoiseVariance = 0 }, "σ² must be above 0"),
            (new() { Threads = 0 }, "threads"),
            (new() { VariableNames = ["a"] }, "1 variable names for 14"),
        ];

        Assert.All(cases, bad => Assert.Contains(
            bad.Message, Assert.Throws<InputException>(() => Selector.Select(data, bad.Options)).Message));
    }

    [Theory]
    [InlineData(new double[] { 1, 0, 0, 0, 1, 0 }, 2, "must be square")]
    [InlineData(new[] { 1, 0.5, 0.4, 1 }, 2, "not symmetric: for columns 0 and 1")]
    [InlineData(new[] { 1, 0, 0, -1.0 }, 2, "variance of column 1 is negative")]
    [InlineData(new[] { 1, 1e-9, 1e-9, 0 }, 2, "not positive semi-definite")]
    [InlineData(new[] { 1, 0.9, -0.9, 0.9, 1, 0.9, -0.9, 0.9, 1 }, 3, "not positive semi-definite: column 2")]
    [InlineData(new[] { 1, 0, 0, double.NaN }, 2, "row 1, column 1")]
    public void A_matrix_that_is_no_covariance_is_refused(double[] cells, int rows, string message)
    {
        var error = Assert.Throws<InputException>(
            () => Selector.Select(Dataset.FromCovariance(new MatrixView(cells, rows, cells.Length / rows))));

        Assert.Contains(message, error.Message);
    }

    [Fact]
    public void Components_are_orthogonal_and_with_the_loadings_give_the_explained_part()
    {
        int[] picks = [.. Selector.Select(Data, new() { Count = 4 }).Indices];
        var decomposition = Decomposition.Compute(new MatrixView(Data), picks);
        Matrix<double> m = Matrix<double>.Build.DenseOfArray(decomposition.Components);
        Matrix<double> explained = m.TransposeAndMultiply(Matrix<double>.Build.DenseOfArray(decomposition.Loadings));
        var textbook = new Textbook(Data);
        double unit = (Data[1, 0] - Data[0, 0]) / (textbook.X[1, 0] - textbook.X[0, 0]);

        Assert.True((explained - (unit * (textbook.X - textbook.Residual(picks)))).FrobeniusNorm() < 1e-10);
        Assert.True(m.TransposeThisAndMultiply(m).StrictlyUpperTriangle().FrobeniusNorm() < 1e-9);
    }

    private sealed class Immediate(Action<SelectionProgress> report) : IProgress<SelectionProgress>
    {
        public void Report(SelectionProgress value) => report(value);
    }
}
