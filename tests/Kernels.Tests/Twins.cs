namespace VarSel.Tests;

/// <summary>Native matrices for one test, and the plain loops that the kernels must agree with.</summary>
public abstract class Twins : IDisposable
{
    private readonly List<IDisposable> owned = [];

    public static TheoryData<int> Widths => [512, 256, 128, 64];

    public void Dispose()
    {
        owned.ForEach(item => item.Dispose());
        GC.SuppressFinalize(this);
    }

    /// <summary>AᵀB.</summary>
    internal static double[,] Product(double[,] a, double[,] b) =>
        Samples.Tabulate(a.GetLength(1), b.GetLength(1), (i, j) =>
    {
        double sum = 0;
        for (int k = 0; k < a.GetLength(0); k++)
        {
            sum += a[k, i] * b[k, j];
        }

        return sum;
    });

    internal static double[,] Transpose(double[,] a) =>
        Samples.Tabulate(a.GetLength(1), a.GetLength(0), (i, j) => a[j, i]);

    internal static double[] Vector(int length, int seed) => Samples.Gaussian(1, length, seed).Flatten();

    /// <summary>Equal to the rounding of sums of this many terms of about unit size.</summary>
    internal static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double terms) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= 16 * (terms + 1) * Rounding.Epsilon);

    internal static void AssertClose(double[,] expected, Matrix actual, double terms, bool upperOnly = false) =>
        AssertClose(
        expected.Flatten(), expected.Map((x, i, j) => upperOnly && j < i ? x : actual[i, j]).Flatten(), terms);

    internal Cpu NewCpu(int bits, int threads = 2) => Own(new Cpu(SimdKernels.ForWidth(bits), threads));

    /// <summary>A native copy, with NaN all round it, so that a kernel that reads too far is caught.</summary>
    internal Matrix Native(double[,] values)
    {
        int rows = values.GetLength(0), columns = values.GetLength(1);
        Matrix frame = Own(new NativeBuffer()).Matrix(rows + 2, columns + 9);
        for (int i = 0; i < frame.Rows; i++)
        {
            frame.Row(i).Fill(double.NaN);
        }

        Matrix inner = frame.SliceRows(1, rows).SliceColumns(1, columns);
        values.Map((x, i, j) => inner[i, j] = x);
        return inner;
    }

    internal Matrix Undefined(int rows, int columns) => Native(Samples.Tabulate(rows, columns, (_, _) => double.NaN));

    internal T Own<T>(T item)
        where T : IDisposable
    {
        owned.Add(item);
        return item;
    }
}
