namespace VarSel.Tests;

/// <summary>Textbook loops to hold the kernels against.</summary>
internal static class Plain
{
    public static double[,] Matrix(int rows, int columns, Func<int, int, double> cell)
    {
        double[,] matrix = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] = cell(i, j);
            }
        }

        return matrix;
    }

    public static double[] Vector(int length, Func<int, double> cell) => [.. Enumerable.Range(0, length).Select(cell)];

    public static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    /// <summary>Uniform in (−1, 1).</summary>
    public static double[,] Noise(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        return Matrix(rows, columns, (_, _) => (2 * random.NextDouble()) - 1);
    }

    public static double[] Column(double[,] a, int column) => Vector(a.GetLength(0), i => a[i, column]);

    public static double[,] Transpose(double[,] a) => Matrix(a.GetLength(1), a.GetLength(0), (i, j) => a[j, i]);

    /// <summary>AᵀB.</summary>
    public static double[,] Product(double[,] a, double[,] b) =>
        Matrix(a.GetLength(1), b.GetLength(1), (i, j) => Sum(a.GetLength(0), t => a[t, i] * b[t, j]));

    /// <summary>X with the pivots projected out, by modified Gram-Schmidt.</summary>
    public static double[,] ProjectOut(double[,] x, IEnumerable<int> pivots) => pivots.Aggregate(x, (r, pivot) =>
    {
        double[] products = Vector(r.GetLength(1), j => Sum(r.GetLength(0), i => r[i, pivot] * r[i, j]));
        return Matrix(
            r.GetLength(0), r.GetLength(1), (i, j) => r[i, j] - (r[i, pivot] * products[j] / products[pivot]));
    });

    /// <summary>Every value is within the tolerance, relative to the largest expected.</summary>
    public static void AssertClose(Array expected, Array actual, double tolerance = 1e-12)
    {
        Assert.Equal(expected.Length, actual.Length);
        double limit = tolerance * expected.Cast<double>().Max(Math.Abs);
        Assert.All(
            expected.Cast<double>().Zip(actual.Cast<double>()),
            pair => Assert.InRange(pair.Second, pair.First - limit, pair.First + limit));
    }
}
