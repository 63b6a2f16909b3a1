namespace VarSel.Tests;

/// <summary>The product in floats, for cards whose doubles are slow, and the bounds that come with it.</summary>
public class FloatScreenTests
{
    private const int Rows = 300;
    private const int Variables = 70;
    private const int Rank = 3;

    public static MatrixTheoryData<string, double> Remainders => new(Drivers.Compiling, [1, 1e-8, 1e-13]);

    [Theory]
    [MemberData(nameof(Remainders))]
    public void Every_cell_is_within_its_bound_and_the_bounds_are_close(string driver, double remainder)
    {
        // Columns of a Hadamard matrix over 256 rows are orthonormal without rounding.
        double[,] q = Plain.Matrix(Rank, Rows, (t, i) => i < 256 ? (1 - (2 * ((i >> t) & 1))) / 16.0 : 0);
        double[,] b = Plain.Noise(Rank, Variables, seed: 1), noise = Plain.Noise(Rows, Variables, seed: 2);
        double[,] signal = Plain.Product(q, b);

        // Column 1 has a burst in one cell.
        double[,] h = Plain.Matrix(Rows, Variables, (i, j) => remainder * noise[i, j] * (j == 1 && i != 7 ? 1e-6 : 1));
        double[,] x = Plain.Matrix(Rows, Variables, (i, j) => signal[i, j] + h[i, j]);
        double[] weights = Plain.Vector(Variables, j => 1 + j);

        (double[,] gram, double[] norms, double[] roundings, double frobenius) = Screen(driver, x, q, b, weights);

        double[,] flat = Plain.Product(h, h), explained = Plain.Product(b, b);
        for (int i = 0; i < Variables; i++)
        {
            Assert.Equal(Math.Sqrt(flat[i, i]), norms[i], (1e-6 * norms[i]) + roundings[i]);
            Assert.InRange(roundings[i], 0, (1e-7 * norms[i]) + 1e-13);
            for (int j = i; j < Variables; j++)
            {
                double bound = (FloatScreen.ProductError * norms[i] * norms[j]) + (roundings[i] * norms[j])
                    + (roundings[j] * (norms[i] + roundings[i])) + (Rounding.Cell * Rank);
                Assert.Equal(explained[i, j] + flat[i, j], gram[i, j], bound);
            }
        }

        double exact = Plain.Sum(
            Variables, i => Plain.Sum(Variables, j => weights[i] * weights[j] * flat[i, j] * flat[i, j]));
        Assert.InRange(frobenius / exact, remainder < 1e-9 ? 0.99 : 1, remainder < 1e-9 ? 1.01 : 1.0001);
    }

    [Theory]
    [InlineData("opencl")]
    [InlineData("cuda")]
    public void Columns_too_small_for_floats_keep_their_norms_or_are_charged_as_rounding(string driver)
    {
        double[] sizes = [1, 1e-20, 1e-23, 1e-25, 1e-50, 0];
        double[,] x = Plain.Matrix(Rows, sizes.Length, (_, j) => sizes[j]);

        (_, double[] norms, double[] roundings, _) =
            Screen(driver, x, new double[1, Rows], new double[1, sizes.Length], Plain.Vector(sizes.Length, _ => 1));

        Assert.All(Enumerable.Range(0, sizes.Length), j =>
            Assert.InRange(sizes[j] * Math.Sqrt(Rows), (norms[j] * (1 - 2e-6)) - roundings[j], norms[j] + roundings[j]));
        Assert.Equal([true, true, true, false, false, false], norms.Select(norm => norm > 0));
    }

    private static (double[,] Gram, double[] Norms, double[] Roundings, double Frobenius) Screen(
        string driver, double[,] x, double[,] q, double[,] b, double[] weights)
    {
        int v = weights.Length;
        using var bench = new Workbench(Drivers.Named(driver));
        using NativeBuffer basis = new(), coefficients = new();
        DeviceMatrix gram = bench.Upload(new double[v, v]);
        double[] norms = new double[v], roundings = new double[v];
        using var algebra = new GpuAlgebra(bench.Queue, blockSize: v);
        var screen = new FloatScreen(bench.Queue, new RowUploader(bench.Queue, blockCells: 110 * v), algebra);

        double frobenius = screen.Compute(
            new MatrixView(x), default, Place(q, basis), Place(b, coefficients), weights, gram, norms, roundings);

        return (bench.Download(gram), norms, roundings, frobenius);

        Matrix Place(double[,] values, NativeBuffer cells)
        {
            Matrix placed = cells.Matrix(values.GetLength(0), values.GetLength(1));
            bench.Queue.Cpu.Centre(new MatrixView(values), default, placed);
            return placed;
        }
    }
}
