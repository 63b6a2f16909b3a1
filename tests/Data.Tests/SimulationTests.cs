using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using VarSel.Data;

namespace VarSel.Tests;

public class SimulationTests
{
    [Fact]
    public void The_generator_is_splitmix64()
    {
        var random = new SeededRandom(0);

        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4UL], [random.NextBits(), random.NextBits()]);
    }

    [Fact]
    public void Gaussian_values_have_normal_moments()
    {
        var moments = new DescriptiveStatistics(Simulation.Gaussian(2000, 50).ToTable().Values.ToArray());

        Assert.Equal(0, moments.Mean, 0.02);
        Assert.Equal(1, moments.Variance, 0.02);
        Assert.Equal(0, moments.Kurtosis, 0.08);
    }

    [Fact]
    public void Sim1_has_the_papers_columns_and_noise()
    {
        Table table = Simulation.Sim1(5000).ToTable();
        Matrix<double> x = ToMatrix(table);
        Vector<double> Column(string name) => x.Column(table.Names.ToList().IndexOf(name));

        Assert.Equal("w w1 w2 w3 w4 w5 x x1", string.Join(' ', table.Names.Take(8)));
        Assert.Equal(26, table.Columns);
        Assert.Equal(1, Column("y").StandardDeviation(), 0.05);
        Assert.Equal(0.1, (Column("z5") - Column("z")).StandardDeviation(), 0.005);
        Assert.Equal(0.4, (Column("h1") - Column("w") - Column("x")).StandardDeviation(), 0.02);
        Assert.Equal(0.4, (Column("h2") - Column("y") - Column("z")).StandardDeviation(), 0.02);
    }

    [Fact]
    public void Sim2_is_explained_by_its_first_u_columns_down_to_the_noise()
    {
        Matrix<double> x = ToMatrix(Simulation.Sim2(2000, 12, independent: 4).ToTable());
        (Matrix<double> free, Matrix<double> dependent) = (x.SubMatrix(0, 2000, 0, 4), x.SubMatrix(0, 2000, 4, 8));

        Matrix<double> mixing = free.QR().Solve(dependent);

        Assert.Equal(0.1, (dependent - (free * mixing)).Enumerate().StandardDeviation(), 0.005);
        Assert.InRange(mixing.Enumerate().StandardDeviation(), 0.6, 1.4);
    }

    [Fact]
    public void Emission_spectra_have_lines_and_few_degrees_of_freedom()
    {
        Table table = Simulation.EmissionSpectra(220, 141).ToTable();
        Matrix<double> x = ToMatrix(table);
        Vector<double> mean = x.ColumnSums() / 220;
        double[] variances = [.. x.MapIndexed((_, j, value) => value - mean[j]).Svd(false).S.Select(s => s * s)];

        Assert.Equal((200, 655, 900), (table.Axis![0], table.Axis[91], table.Axis[^1]));
        Assert.True(mean[91] > 3 * mean[76], "H-alpha stands above the continuum at 580 nm.");
        Assert.InRange(variances.Take(9).Sum() / variances.Sum(), 0.95, 0.9999);
    }

    [Fact]
    public void The_rows_depend_on_the_seed_and_not_on_the_blocks()
    {
        var simulation = Simulation.EmissionSpectra(100, 7, seed: 5);
        double[] block = new double[23];
        List<double> cells = [];

        for (int rows; (rows = simulation.Read(block)) > 0;)
        {
            cells.AddRange(block[..(rows * 7)]);
        }

        Assert.Equal(cells, simulation.ToTable().Values.ToArray());
        Assert.NotEqual(cells, Simulation.EmissionSpectra(100, 7, seed: 6).ToTable().Values.ToArray());
    }

    [Fact]
    public void Impossible_sizes_are_refused()
    {
        Assert.Contains("the rows", Assert.Throws<InputException>(() => Simulation.Sim1(0)).Message);
        Assert.Contains("from 1 to 5", Assert.Throws<InputException>(() => Simulation.Sim2(9, 5, 6)).Message);
        Assert.Contains("memory", Assert.Throws<InputException>(() => Simulation.Gaussian(1L << 40).ToTable()).Message);
    }

    private static Matrix<double> ToMatrix(Table table) =>
        Matrix<double>.Build.DenseOfRowMajor(table.Rows, table.Columns, table.Values.ToArray());
}
