namespace VarSel.Tests;

public class TiledProductTests
{
    public static MatrixTheoryData<string, int, bool> Depths => new(Drivers.Compiling, [1, 16, 17, 300], [true, false]);

    [Theory]
    [MemberData(nameof(Depths))]
    [InlineData("emulator", 17, false)]
    public void Overwrites_even_NaN_with_the_product(string driver, int depth, bool isRowMajor)
    {
        using var bench = new Workbench(Drivers.Named(driver));
        (int, int)[] shapes = driver == "emulator" ? [(5, 19)] : [(1, 1), (64, 63), (65, 130), (129, 2)];
        foreach ((int rows, int columns) in shapes)
        {
            double[,] a = Plain.Noise(depth, rows, seed: 1), b = Plain.Noise(depth, columns, seed: 2);
            DeviceMatrix c = bench.Upload(Plain.Matrix(rows, columns, (_, _) => double.NaN));

            TiledProduct.Run(bench.Queue, bench.Upload(a, isRowMajor), bench.Upload(b, !isRowMajor), c, Update.Overwrite);

            Plain.AssertClose(Plain.Product(a, b), bench.Download(c), 1e-14);
        }
    }

    [Theory]
    [InlineData("opencl", 140)]
    [InlineData("cuda", 140)]
    [InlineData("emulator", 18)]
    public void An_update_of_one_triangle_of_a_window_leaves_every_other_cell_alone(string driver, int order)
    {
        using var bench = new Workbench(Drivers.Named(driver));
        double[,] a = Plain.Noise(2 * order, order, seed: 3), before = Plain.Noise(order + 2, order + 5, seed: 4);
        DeviceMatrix x = bench.Upload(a), whole = bench.Upload(before);

        TiledProduct.Run(bench.Queue, x, x, whole.SliceRows(1, order).SliceColumns(3, order), Update.Subtract, true);

        double[,] gram = Plain.Product(a, a);
        double[,] expected = Plain.Matrix(order + 2, order + 5, (i, j) =>
            before[i, j] - (i >= 1 && j - 3 >= i - 1 && j - 3 < order ? gram[i - 1, j - 3] : 0));
        Plain.AssertClose(expected, bench.Download(whole), 1e-14);
    }
}
