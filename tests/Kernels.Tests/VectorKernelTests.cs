namespace VarSel.Tests;

public sealed class VectorKernelTests : Twins
{
    [Theory]
    [MemberData(nameof(Widths))]
    public void Vector_kernels_match_plain_loops_at_every_length(int bits)
    {
        var simd = SimdKernels.ForWidth(bits);
        for (int n = 0; n <= 130; n++)
        {
            double[] a = Vector(n, 1), b = Vector(n, 2), y = new double[n];

            AssertClose([a.Zip(b, (p, q) => p * q).Sum()], [simd.Dot(a, b)], n);
            AssertClose([a.Zip(b, (p, q) => p * p * q).Sum()], [simd.WeightedSquares(a, b)], n);
            simd.Scale(a, 3, y);
            simd.AddScaled(b, -2, y);
            simd.AddProducts(a, b, 0.5, overwrite: false, y);
            AssertClose(a.Zip(b, (p, q) => (3 * p) - (2 * q) + (0.5 * p * q)), y, 3);
            simd.Multiply(a, b, y);
            Assert.Equal(a.Zip(b, (p, q) => p * q), y);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => simd.Dot(new double[3], new double[4]));
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Matrix_vector_products_match_plain_loops(int bits)
    {
        Cpu cpu = NewCpu(bits);
        foreach ((int rows, int columns) in new[] { (1, 1), (2, 9), (3, 16), (5, 7), (8, 33), (131, 2), (403, 301) })
        {
            double[,] a = Samples.Gaussian(rows, columns, 1), x = Samples.Gaussian(columns, 1, 2);
            double[,] y = Samples.Gaussian(rows, 1, 3);
            double[] down = new double[rows], across = new double[columns];

            cpu.Vectors.Multiply(Native(a), x.Flatten(), down);
            cpu.Vectors.MultiplyTransposed(Native(a), y.Flatten(), across);

            AssertClose(Product(Transpose(a), x).Flatten(), down, columns);
            AssertClose(Product(a, y).Flatten(), across, rows);
        }
    }

    [Theory]
    [MemberData(nameof(Widths))]
    public void Symmetric_sweeps_read_one_triangle_and_match_plain_loops(int bits)
    {
        Cpu cpu = NewCpu(bits);
        foreach (int n in Enumerable.Range(1, 21).Concat([129, 463]))
        {
            double[,] z = Samples.Gaussian(n, n, 1), x = Samples.Gaussian(n, 1, 2);
            double[,] f = Samples.Gaussian(Math.Min(n, n % 7), n, 3);
            double[,] s = z.Map((_, i, j) => z[Math.Min(i, j), Math.Max(i, j)]), explained = Product(f, f);
            Matrix upper = Native(s.Map((cell, i, j) => j < i ? double.NaN : cell));
            double[] product = new double[n], norms = new double[n];

            cpu.Vectors.MultiplySymmetric(upper.View, x.Flatten(), product);
            cpu.Vectors.SquaredColumnNorms(upper, Native(f), x.Flatten(), norms);

            AssertClose(Product(s, x).Flatten(), product, n);
            AssertClose(
                Product(s.Map((cell, i, j) => Math.Pow(cell - explained[i, j], 2)), x).Flatten(), norms, 50 * n);
        }
    }
}
