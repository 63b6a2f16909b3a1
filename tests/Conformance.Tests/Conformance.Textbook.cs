namespace VarSel.Tests;

// Generated data, against each criterion computed from its definition. These need no files.
public abstract partial class Conformance
{
    /// <summary>Tall and wide, with ragged edges for any tile.</summary>
    private static readonly double[][,] Shapes =
        [Samples.Correlated(270, 37, seed: 1, factors: 6), Samples.Correlated(21, 67, seed: 2, factors: 6)];

    public static TheoryData<SelectionMethod> EagerMethods =>
        [.. Expected.GreedyMethods.Where(method => method != SelectionMethod.LazyFsca)];

    [Theory]
    [MemberData(nameof(EagerMethods))]
    public void Every_pick_is_the_best_by_the_definition(SelectionMethod method)
    {
        SelectionOptions plain = new() { Method = method, Count = 6 };
        SelectionOptions constrained = plain with { Standardize = true, Include = [4], Exclude = [0] };
        foreach (SelectionOptions options in new[] { plain, constrained })
        {
            foreach (double[,] data in Shapes)
            {
                var textbook = new Textbook(data, options.Standardize);
                Assert.All(InEveryWay(data, options), selection => textbook.AssertGreedy(selection, options));
            }
        }
    }

    [Theory]
    [InlineData(SelectionMethod.Fsca)]
    [InlineData(SelectionMethod.FosMod)]
    public void The_lazy_search_is_the_papers(SelectionMethod method) => Assert.All(Shapes, data =>
    {
        int[] expected = new Textbook(data).Lazy(method, 10);

        Assert.All(
            InEveryWay(data, new() { Method = method, Count = 10, Lazy = true }),
            selection => Assert.Equal(expected, selection.Indices));
    });

    [Theory]
    [InlineData(SelectionMethod.Itfs)]
    [InlineData(SelectionMethod.FsfpFsca)]
    [InlineData(SelectionMethod.Ufs)]
    public void The_lazy_search_is_greedy_where_scores_only_fall(SelectionMethod method) => Assert.All(Shapes, data =>
    {
        var options = new SelectionOptions { Method = method, Count = 6, Lazy = true };

        Assert.All(InEveryWay(data, options), selection => new Textbook(data).AssertGreedy(selection, options));
    });

    [Fact]
    public void No_single_swap_improves_a_refined_selection() => Assert.All(Shapes, data =>
    {
        var textbook = new Textbook(data);
        var options = new SelectionOptions { Method = SelectionMethod.Ufs, Count = 5, Refine = true };

        Assert.All(InEveryWay(data, options), selection =>
        {
            Expected.AssertClose(
                textbook.Curve(selection.Indices), selection.VarianceExplained, Expected.VarianceTolerance);
            Assert.All(selection.Indices, pick =>
            {
                double[] scores = textbook.Scores(SelectionMethod.Fsca, [.. selection.Indices.Except([pick])], [], 0);
                Assert.Equal(1, scores[pick] / scores.Max(), 1e-8);
            });
        });
    });

    [Fact]
    public void Thirty_centred_rows_allow_29_picks() => Assert.All(
        InEveryWay(Samples.Gaussian(30, 50, seed: 3), new() { Count = 50 }),
        selection =>
        {
            Assert.Equal((29, StopReason.Exhausted), (selection.Indices.Count, selection.StopReason));
            Assert.Equal(100, selection.VarianceExplained[^1], Expected.VarianceTolerance);
        });

    [Fact]
    public void Floats_columns_and_strides_are_read_as_the_same_matrix() => Assert.All(BothForms, isWide =>
    {
        const int Rows = 40, Columns = 23, Stride = 45;
        double[,] data = Samples.Correlated(Rows, Columns, seed: 4).Map((value, _, _) => (float)value);
        float[] cells =
        [
            .. Samples.Tabulate(Columns, Stride, (j, i) => i < Rows ? data[i, j] : double.NaN)
                .Flatten().Select(value => (float)value),
        ];
        var options = new SelectionOptions { Count = 8, UsesWideForm = isWide };

        Selection selection = Select(new MatrixView(cells, Rows, Columns, MatrixLayout.ColumnMajor, Stride), options);

        new Textbook(data).AssertGreedy(selection, options);
    });

    [Fact]
    public void Forgetting_weighs_each_row_by_its_age()
    {
        const double Forgetting = 0.98;
        double[,] data = Shapes[0];
        double[] weights = [.. Enumerable.Range(0, 270).Select(i => Math.Pow(Forgetting, 269 - i))];
        double[] means =
            [.. Enumerable.Range(0, 37).Select(j => weights.Select((w, i) => w * data[i, j]).Sum() / weights.Sum())];

        // The weighted rows and their negatives have mean zero, and twice the weighted Gram matrix.
        double[,] equivalent = Samples.Tabulate(540, 37, (i, j) =>
            (i % 2 == 0 ? 1 : -1) * Math.Sqrt(weights[i / 2]) * (data[i / 2, j] - means[j]));
        using Moments moments = Stream(data, Forgetting);
        var options = new SelectionOptions { Count = 8 };

        new Textbook(equivalent).AssertGreedy(Select(moments, options), options);
    }

    [Fact]
    public void A_reused_selector_follows_changes_of_size_and_form()
    {
        var options = new SelectionOptions
        {
            Count = 4,
            Backend = backend,
            ForcedRoute = route is { } forced ? new(forced) : null,
        };
        using var selector = new Selector(options);
        foreach ((int rows, int columns) in new[] { (30, 10), (12, 80), (300, 70), (6, 20), (20, 5) })
        {
            double[,] data = Samples.Correlated(rows, columns, seed: rows);

            Assert.Equal(4, selector.Select(data, new int[4], new double[4]));

            new Textbook(data).AssertGreedy(selector.ToSelection(), options);
        }
    }

    /// <summary>
    /// The selections from the rows in both forms, from their streamed moments, and from their covariance.
    /// </summary>
    private Selection[] InEveryWay(double[,] data, SelectionOptions options)
    {
        using Moments moments = Stream(data);
        MathNet.Numerics.LinearAlgebra.Matrix<double> x = new Textbook(data).X;
        return
        [
            .. BothForms.Select(isWide => Select(data, options with { UsesWideForm = isWide })),
            Select(moments, options),
            Select(Dataset.FromCovariance(MatrixView.FromMathNet(x.TransposeThisAndMultiply(x))), options),
        ];
    }
}
