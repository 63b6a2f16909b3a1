using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public sealed class AxisAgreementTests : IDisposable
{
    private static readonly double[] Axis = [.. Enumerable.Range(0, 20).Select(i => 400.0137 + (0.3271 * i))];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Axes_that_differ_by_rounding_are_equal_in_either_direction()
    {
        Write(0, Axis);
        Write(1, Axis.Select(x => (double)(float)x));
        Write(2, Axis.Select(x => Math.Round(x, 1)));
        Write(3, Axis.Select(x => Math.Round(x, 2)).Reverse());

        Table table = Table.Read(folder.Path);

        Assert.Equal(Axis, table.Axis!);
        Assert.Equal((Line(400), Line(400.01)), (table.View[2, 0], table.View[3, 0]));
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.02)]
    public void A_shift_is_no_rounding(double shift)
    {
        Write(0, Axis.Select((_, i) => 1000.0 + (4 * i)));
        Write(1, Axis.Select((_, i) => 1000 + shift + (4 * i)));

        Assert.Contains("Resample", Assert.Throws<InputException>(() => Table.Read(folder.Path)).Message);
    }

    [Theory]
    [InlineData(null, 20)]
    [InlineData("401..403", 6)]
    public void Resampling_a_straight_line_is_exact(string? only, int columns)
    {
        Write(0, Axis);
        Write(1, Enumerable.Range(0, 30).Select(i => 410 - (0.45 * i)));

        Table table = Table.Read(folder.Path, new() { Resample = true, Only = only });

        Assert.Equal(columns, table.Columns);
        Assert.All(table.Axis!, (x, column) => Assert.Equal(Line(x), table.View[1, column], 1e-9));
    }

    [Fact]
    public void An_end_holds_for_one_step_and_a_missing_code_is_never_blended()
    {
        File.WriteAllText(folder["0.csv"], "nm,a\n400,1\n410,1\n420,1\n430,1\n440,1\n450,1\n");
        File.WriteAllText(folder["1.csv"], "nm,a\n415,2\n425,4\n440,6\n455,-200\n");
        var options = new ReadOptions { Resample = true, Missing = MissingPolicy.Keep, MissingValues = ["-200"] };

        Assert.EndsWith("/ NaN 2 3 4.666666666666667 6 NaN", Table.Read(folder.Path, options).Picture());
    }

    [Fact]
    public void Requested_wavelengths_are_found_in_spite_of_rounding()
    {
        Write(0, Axis.Select(x => Math.Round(x, 2)));
        string[] names = [.. Axis.Select(x => FormattableString.Invariant($"{x}"))];

        Assert.Equal(names, Table.Read(folder.Path, new() { Columns = names }).Names);
        Assert.Equal(["400.1000061"], Read("nm,a\n400.1000061,1\n401,2\n", new() { Only = "400..400.1" }).Names);
    }

    private static double Line(double x) => (3 * x) - 1000;

    private void Write(int file, IEnumerable<double> axis) => File.WriteAllLines(
        folder[$"{file}.csv"], ["nm,counts", .. axis.Select(x => FormattableString.Invariant($"{x},{Line(x)}"))]);
}
