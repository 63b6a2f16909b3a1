namespace VarSel.Tests;

public sealed class FactorTests : Twins
{
    public static MatrixTheoryData<int, bool> WidthsAndForms => new([512, 256, 128, 64], [false, true]);

    [Theory]
    [MemberData(nameof(WidthsAndForms))]
    public void Deflating_reordering_and_taking_back_match_explicit_projection(int bits, bool wide)
    {
        double[,] x = Samples.Gaussian(53, 37, 1);
        Cpu cpu = NewCpu(bits);
        Device device = Own(new CpuDevice(cpu, null));
        Factor residual = Own(new Factor(cpu, new(cpu.Simd)));
        residual.Start(wide ? device.LoadWide(new(x), default) : device.LoadTall(new(x), default), maxRank: 37);

        Assert.All([5, 36, 0, 17], pivot => Assert.True(residual.TryDeflate(pivot)));
        AssertIsResidualOf(x, [5, 36, 0, 17], residual);
        residual.MoveToEnd(1);
        residual.SetRank(3);
        AssertIsResidualOf(x, [5, 0, 17], residual);
        residual.SetRank(4);
        AssertIsResidualOf(x, [5, 0, 17, 36], residual);
        residual.SetRank(2);
        Assert.True(residual.TryDeflate(9));
        AssertIsResidualOf(x, [5, 0, 9], residual);
    }

    private static void AssertIsResidualOf(double[,] x, int[] pivots, Factor residual)
    {
        double[,] r = x;
        foreach (int pivot in pivots)
        {
            double[,] before = r, overlaps = Product(r, r);
            r = r.Map((value, i, j) => value - (before[i, pivot] * overlaps[pivot, j] / overlaps[pivot, pivot]));
        }

        double[,] gram = Product(r, r), vector = Samples.Gaussian(37, 1, 2);
        double[,] weights = vector.Map((value, _, _) => value * value);
        double[] product = new double[37], all = new double[37], one = new double[37];
        Deflation deflation = residual.At(residual.Rank);
        residual.Multiply(vector.Flatten(), product, residual.Rank);
        residual.Gram.SquaredColumnNorms(deflation, [11], weights.Flatten(), one);
        residual.Gram.SquaredColumnNorms(deflation, [.. Enumerable.Range(0, 37)], weights.Flatten(), all);
        double[] beta = new double[pivots.Length];
        residual.Regress(11, beta);
        double[] norms = Product(gram.Map((cell, _, _) => cell * cell), weights).Flatten();

        Assert.Equal(pivots, residual.Pivots.ToArray());
        AssertClose(Enumerable.Range(0, 37).Select(j => gram[j, j]), residual.Diagonal.ToArray(), 53);
        AssertClose(Product(gram, vector).Flatten(), product, 53 * 37);
        AssertClose([.. norms, norms[11]], [.. all, one[11]], 53 * 53 * 37);
        Assert.Equal(x[7, 11] - r[7, 11], pivots.Select((pivot, t) => beta[t] * x[7, pivot]).Sum(), 1e-13);
    }
}
