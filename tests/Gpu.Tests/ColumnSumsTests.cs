namespace VarSel.Tests;

public class ColumnSumsTests
{
    // 9000 rows is past the most lanes.
    public static MatrixTheoryData<string, int, bool> Heights =>
        new(Drivers.Compiling, [1, 63, 97, 9000], [true, false]);

    [Theory]
    [MemberData(nameof(Heights))]
    [InlineData("emulator", 97, true)]
    public void Sums_match_plain_loops(string driver, int rows, bool isRowMajor)
    {
        const int Columns = 19;
        using var bench = new Workbench(Drivers.Named(driver));
        double[,] a = Plain.Noise(rows, Columns, seed: 1), b = Plain.Noise(rows, Columns, seed: 2);
        double[] x = Plain.Column(b, 0);
        DeviceMatrix onDevice = bench.Upload(a, isRowMajor);
        DeviceVector y = bench.Upload(Plain.Vector(Columns, j => j));
        var sums = new ColumnSums(bench.Queue);

        sums.Multiply(onDevice, bench.Upload(x), y, Update.Subtract);
        Plain.AssertClose(Plain.Vector(Columns, j => j - Plain.Sum(rows, i => a[i, j] * x[i])), bench.Download(y));

        sums.Dots(onDevice, bench.Upload(b), y);
        Plain.AssertClose(Plain.Vector(Columns, j => Plain.Sum(rows, i => a[i, j] * b[i, j])), bench.Download(y));

        var undeflated = new Deflated(onDevice, onDevice.SliceRows(0, 0), onDevice.SliceRows(0, 0));
        int[] every = [.. Enumerable.Range(0, Columns)];
        sums.WeightedSquares(undeflated, new ColumnList(bench.Queue).Upload(every, Columns), bench.Upload(x), y);
        Plain.AssertClose(
            Plain.Vector(Columns, j => Plain.Sum(rows, i => a[i, j] * a[i, j] * x[i])), bench.Download(y));
    }

    [Fact]
    public void A_column_sums_to_the_same_bits_alone_as_among_others()
    {
        using var bench = new Workbench(Drivers.OpenCL);
        DeviceMatrix a = bench.Upload(Plain.Noise(1000, 300, seed: 3));
        DeviceVector all = bench.Upload(new double[300]), one = bench.Upload(new double[1]);
        var sums = new ColumnSums(bench.Queue);

        sums.Dots(a, a, all);
        sums.Dots(a.SliceColumns(271, 1), a.SliceColumns(271, 1), one);

        Assert.Equal(bench.Download(all)[271], bench.Download(one)[0]);
    }
}
