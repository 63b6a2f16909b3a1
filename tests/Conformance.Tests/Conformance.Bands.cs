namespace VarSel.Tests;

public abstract partial class Conformance
{
    [Fact]
    public void Bands_explain_what_their_means_do_as_columns_of_their_own()
    {
        double[,] data = Samples.Correlated(60, 20, 7, factors: 6);
        double[,] both = Samples.Tabulate(60, 40, (i, j) => j >= 20
            ? data[i, j - 20]
            : Enumerable.Range(j - 1, 3).Where(n => n is >= 0 and < 20).Average(n => data[i, n]));
        var textbook = new Textbook(both);

        Selection selection = Selector.Select(data, new() { Backend = backend, Count = 4, BandWidth = 2 });

        for (int k = 0; k < 4; k++)
        {
            int[] before = [.. selection.Indices.Take(k)];
            double best = Enumerable.Range(0, 20).Except(before).Max(band => Explained([.. before, band]));
            Assert.Equal(best, selection.VarianceExplained[k], Expected.VarianceTolerance);
        }

        double Explained(int[] picks) => 100 * (1 - (Left(picks) / Left([])));

        double Left(int[] picks) => textbook.Residual(picks).ColumnNorms(2).Skip(20).Sum(norm => norm * norm);
    }
}
