using MathNet.Numerics.LinearAlgebra;

namespace VarSel.Tests;

public sealed class ValidationTests
{
    [Theory]
    [InlineData(61, 12, 4, FoldLayout.Contiguous, false)]
    [InlineData(61, 12, 4, FoldLayout.Interleaved, true)]
    [InlineData(21, 90, 3, FoldLayout.Contiguous, true)]
    [InlineData(21, 90, 4, FoldLayout.Interleaved, false)]
    [InlineData(70, 8, 70, FoldLayout.Contiguous, false)]
    [InlineData(61, 12, 11, FoldLayout.Interleaved, true)]
    public void Each_fold_is_scored_by_a_model_that_never_saw_it(
        int rows, int columns, int folds, FoldLayout layout, bool standardize)
    {
        // The means drift, and column 0 moves in one row only, so that any leak would show.
        double[,] data = Samples.Correlated(rows, columns, 1).Map(
            (x, i, j) => j == 0 ? (i == 5 ? 9 : 0) : x + (0.1 * i));
        var options = new SelectionOptions { Count = 4, Standardize = standardize };

        var validation = Validation.Run(new MatrixView(data), folds, options, layout);

        Assert.Equal(Selector.Select(data, options).Indices, validation.Selection.Indices);
        for (int fold = 0; fold < folds; fold++)
        {
            int[] all = [.. Enumerable.Range(0, rows)];
            int[] held = layout == FoldLayout.Contiguous
                ? all[(fold * rows / folds)..((fold + 1) * rows / folds)]
                : [.. all.Where(i => i % folds == fold)];
            double[,] training = data.Rows(all.Except(held));
            IReadOnlyList<int> picks = Selector.Select(training, options).Indices;

            Assert.Equal(picks, validation.FoldSelections[fold].Indices);
            Expected.AssertClose(
                picks.Select((_, t) => HeldOut(training, data.Rows(held), [.. picks.Take(t + 1)], standardize)),
                validation.FoldVarianceExplained[fold],
                1e-8);
        }

        double[] last = [.. validation.FoldVarianceExplained.Select(curve => curve[^1])];
        Assert.Equal(last.Average(), validation.VarianceExplained[^1], 1e-10);
        Assert.Equal(
            MathNet.Numerics.Statistics.Statistics.StandardDeviation(last), validation.StandardDeviation[^1], 1e-10);
        Assert.Equal(
            validation.FoldSelections.Count(selection => selection.Indices.Contains(validation.Selection.Indices[3])),
            validation.Recurrence[3]);
    }

    [Fact]
    public void On_noise_the_picks_explain_no_more_than_themselves()
    {
        double[,] noise = Samples.Gaussian(200, 100, 3);

        var validation = Validation.Run(new MatrixView(noise), 5, new() { Count = 10 });

        Assert.True(validation.Selection.VarianceExplained[^1] > 15);
        Assert.InRange(validation.VarianceExplained[^1], 0, 10);
    }

    [Fact]
    public void Bad_folds_get_an_error_that_names_the_cause()
    {
        double[,] data = Samples.Gaussian(20, 3, 1);

        Assert.Contains("from 2 folds", Error(data, 1));
        Assert.Contains("each of the 20 rows", Error(data, 21));
        Assert.Contains("row 17, column 2", Error(data.Map((x, i, j) => (i, j) == (17, 2) ? double.NaN : x), 4));
        Assert.Contains(
            "Without fold 1 of 2: Every column is constant", Error(data.Map((x, i, _) => i < 10 ? x : 0), 2));

        static string Error(double[,] data, int folds) =>
            Assert.Throws<InputException>(() => Validation.Run(new MatrixView(data), folds)).Message;
    }

    private static double HeldOut(double[,] training, double[,] held, int[] picks, bool standardize)
    {
        Matrix<double> x = Matrix<double>.Build.DenseOfArray(training), y = Matrix<double>.Build.DenseOfArray(held);
        Vector<double> means = x.ColumnSums() / x.RowCount;
        Vector<double> scales = x.MapIndexed((_, j, value) => value - means[j]).ColumnNorms(2)
            .Map(norm => !standardize ? 1 : norm > 0 ? 1 / norm : 0);
        (x, y) = (Prepare(x), Prepare(y));
        return 100 * (1 - Math.Pow((y - (Picked(y) * Picked(x).QR().Solve(x))).FrobeniusNorm() / y.FrobeniusNorm(), 2));

        Matrix<double> Prepare(Matrix<double> m) => m.MapIndexed((_, j, value) => (value - means[j]) * scales[j]);

        Matrix<double> Picked(Matrix<double> m) => Matrix<double>.Build.DenseOfColumnVectors(picks.Select(m.Column));
    }
}
