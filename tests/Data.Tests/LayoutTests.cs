using System.Runtime.CompilerServices;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public class LayoutTests
{
    private const int Length = 40;

    [Theory]
    [InlineData("400,410,420\n0.1,0.5,0.2\n0.3,0.2,0.4\n", "400 410 420", 2)]
    [InlineData("400,5;410,5;420,5\n0,1;0,5;0,2\n0,3;0,2;0,4\n", "400.5 410.5 420.5", 2)]
    [InlineData("0,1,2\n0.1,0.5,0.2\n0.3,0.2,0.4\n", "0 1 2", 2)]
    [InlineData(",0,1\n0,0.1,0.5\n1,0.3,0.2\n", "0 1", 2)]
    [InlineData("\"656.3\",\"486.1\"\n600,500\n", "656.3 486.1", 1)]
    [InlineData("Time,656.3,486.1\n10:00,600,500\n10:01,610,490\n", "656.3 486.1", 2)]
    [InlineData("id,656.3,486.1\n7,600,500\n3,610,490\n", "656.3 486.1", 2)]
    [InlineData("a,b,2020\n1,5,2\n4,3,1\n", "a b 2020", 2)]
    [InlineData("1,2,3\n4,5,6\n7,8,9\n", "v1 v2 v3", 3)]
    [InlineData("400,410,420\n405,412,419\n398,409,425\n", "v1 v2 v3", 3)]
    [InlineData("0,0,0\n4.5,5,6\n4.6,5.1,6.1\n4.4,5,6\n", "v1 v2 v3", 4)]
    [InlineData("A,1.5,2\nB,3,1\n", "v2 v3", 2)]
    [InlineData("a,b,c\n400,410,420\n0.1,0.5,0.2\n0.3,0.2,0.4\n", "a b c", 3)]
    public void A_first_row_of_numbers_is_a_header_only_on_evidence(string text, string names, int rows)
    {
        Table table = Read(text);

        Assert.Equal((names, rows), (string.Join(' ', table.Names), table.Rows));
    }

    [Fact]
    public void Unsorted_numbers_unlike_the_rows_need_the_flag()
    {
        const string Text = "656.3,486.1,777.2\n0.1,0.5,0.2\n0.3,0.2,0.4\n0.2,0.1,0.3\n";

        Assert.Contains("ReadOptions.Header = true or ReadOptions.Header = false", Refusal(Text));
        Assert.Equal(["656.3", "486.1", "777.2"], Read(Text, new() { Header = true }).Names);
        Assert.Equal(4, Read(Text, new() { Header = false }).Rows);
    }

    [Fact]
    public void Smooth_rising_spectra_without_a_header_keep_their_first_row()
    {
        static string Row(Func<int, int> cell) => string.Join(',', Enumerable.Range(9, 20).Select(cell));

        string smooth = Lines(12, row => $"{Row(i => 200 + (i * i * (5 + (row * 7 % 12))))}");
        string rough = Lines(12, row => $"{Row(i => (10 * i) + (row == 0 ? i % 2 : (int)Noise(row + i) % 9))}");

        Assert.Equal((12, 12), (Read(smooth).Rows, Read(rough).Rows));
    }

    [Theory]
    [InlineData("", 0, 1)]
    [InlineData("Unnamed: 0", 50, 3)]
    [InlineData("Messung", 1, 1)]
    [InlineData("Sample No", 101, 1)]
    [InlineData("waferId", 900, -7)]
    [InlineData("Time (s)", 0, 0.25)]
    [InlineData("Time (s)", 500, 0.25)]
    [InlineData("logged", 1.7e9, 60)]
    [InlineData("logged", 45_292, 0.25)]
    public void An_index_or_a_clock_is_left_out_unless_kept(string name, double first, double step)
    {
        string text = $"{name},a,b\n" + Lines(Length, i => $"{first + (i * step)},{Noise(i)},{Noise(i + 5)}");

        Assert.Equal(["a", "b"], Read(text).Names);
        Assert.Contains("Left out 1 column", Read(text).Notes());
        Assert.Equal(first, Read(text, new() { Keep = name == "" ? "v1" : name }).View[0, 0]);
    }

    [Theory]
    [InlineData("temperature")]
    [InlineData("thickness (nm)")]
    [InlineData("refractive index")]
    [InlineData("frequency")]
    [InlineData("v1")]
    public void A_sorted_measurement_stays_a_variable(string name)
    {
        var random = new Random(1);
        double[] sorted = [.. Enumerable.Range(0, Length).Select(_ => 300 + (100 * random.NextDouble())).Order()];

        Table table = Read($"{name},a,b\n" + Lines(Length, i => $"{sorted[i]},{Noise(i)},{Noise(i + 5)}"));

        Assert.Equal((Length, 3), (table.Rows, table.Columns));
    }

    [Fact]
    public void A_name_alone_leaves_nothing_out()
    {
        Table table = Read("id,time,T\n" + Lines(Length, i => $"{Noise(i)},{Noise(i + 5)},{20 + i}"));

        Assert.Equal(["id", "time", "T"], table.Names);
    }

    [Fact]
    public void An_even_ramp_in_the_range_of_wavelengths_needs_the_flag()
    {
        string text = "setpoint,a,b\n" + Lines(Length, i => $"{300 + (2 * i)},{Noise(i)},{Noise(i + 5)}");

        Assert.Contains("ReadOptions.Transpose = true", Refusal(text));
        Assert.Equal(3, Read(text, new() { Transpose = false }).Columns);
        Assert.Equal(2, Read(text, new() { Ignore = "setpoint" }).Columns);
        Assert.Equal("302", Read(text, new() { Transpose = true }).Names[1]);
    }

    [Theory]
    [InlineData("wl,s1,s2\n", "{1},{2},{3}")]
    [InlineData("Wellenlänge [nm];s1;s2\n", "{1};{2};{3}")]
    [InlineData(",0,1\n", "{1},{2},{3}")]
    [InlineData("", "{1} {2} {3}")]
    [InlineData("Pixel,Wavelength,s1,s2\n", "{0},{1},{2},{3}")]
    [InlineData("Spektrometer X\nDatum: heute\n\nAchse\ts1\ts2\n", "{1}\t{2}\t{3}")]
    [InlineData("first,,second,,\nWavelength (nm),Abs,Wavelength (nm),Abs,\n", "{1},{2},{1},{3},")]
    [InlineData("s1,s2,Wavenumber\n", "{2},{3},{1}")]
    [InlineData("nm,Dark,s1,s2\n", "{1},{0},{2},{3}")]
    public void Spectra_in_columns_are_transposed(string header, string row)
    {
        Table table = Read(header + Lines(Length, i =>
            FormattableStringFactory.Create(row, i, 700 - (0.5 * i), Noise(i), Noise(i + 5))));

        Assert.Equal(Enumerable.Range(0, Length).Select(i => 700 - (0.5 * i)), table.Axis!);
        Assert.Equal(
            [.. Enumerable.Range(0, Length).Select(Noise), .. Enumerable.Range(5, Length).Select(Noise)],
            table.Values.ToArray());
        Assert.True(table.Description.IsTransposed);
    }

    [Theory]
    [InlineData("TITLE\t\nNPOINTS\t40\nMINY\t0.01\nXYDATA\n", "\n## More\nData pitch\t1 nm\nScans\t1\n")]
    [InlineData("SPECTRUM\n-1\n400.0\n#GR\n1.0\n40\n#DATA\n", "")]
    [InlineData("Integration\t100\nAverages\t5\n", "[End]\n")]
    [InlineData("Pixel-Anzahl: 99\n>>>>>Beginn<<<<<\n", ">>>>>Ende<<<<<\n")]
    public void One_spectrum_is_found_between_any_preamble_and_footer(string above, string below)
    {
        Table table = Read(above + Lines(Length, i => $"{400 + i}\t{Noise(i)}") + below);

        Assert.Equal(Enumerable.Range(0, Length).Select(Noise), table.Values.ToArray());
        Assert.Equal("400", table.Names[0]);
    }

    [Theory]
    [InlineData("Wave;Sample;Dark;Reference;Result\n")]
    [InlineData("Wave;Roh;Null;Weiss;Ergebnis\n[nm];[counts];[counts];[counts];[%]\n")]
    public void A_measurement_saved_with_its_calibration_is_its_last_column(string header) => Assert.Equal(
        "400 410 420 / 5 6 7",
        Read(header + "400;1;2;3;5\n410;3;1;2;6\n420;2;3;1;7\n").Picture());

    [Fact]
    public void Spectra_one_below_the_other_are_refused() =>
        Assert.Contains("repeats", Refusal("nm,counts\n" + Lines(2 * Length, i => $"{400 + (i % Length)},{Noise(i)}")));

    [Theory]
    [InlineData("Gas flow  Power (W)\n1 2\n4 3\n", "Gas flow|Power (W)")]
    [InlineData("Flow (sccm) Power (W)\n1 2\n4 3\n", "Flow (sccm)|Power (W)")]
    [InlineData("Source,CH1,CH2\nSecond,Volt,Volt\n0.1,1,2\n0.2,4,3\n", "CH1|CH2")]
    [InlineData("TIME,RECORD,Batt,Temp\nTS,RN,Volts,Deg C\n,,Min,Avg\n10:00,7,1,2\n10:01,8,4,3\n", "Batt|Temp")]
    public void Names_are_told_from_units(string text, string names) =>
        Assert.Equal(names.Split('|'), Read(text).Names);

    [Fact]
    public void After_transposing_a_list_names_wavelengths_or_spectra()
    {
        const string Text = "nm,s1,s2,s3\n400,1,2,x\n410,3,4,5\n420,6,7,8\n430,9,0,1\n";

        Assert.Equal("400 430 / 1 9 / 2 0", Read(Text, new() { Ignore = "405..425,s3" }).Picture());
    }

    [Theory]
    [InlineData("name,r1,r2\nflow,1,2\npower,4,3\n", "flow power / 1 4 / 2 3")]
    [InlineData("1 2 7\n4 3 5\n", "v1 v2 / 1 4 / 2 3 / 7 5")]
    public void Transposing_on_request_takes_names_from_a_column_of_labels(string text, string expected) =>
        Assert.Equal(expected, Read(text, new() { Transpose = true }).Picture());

    [Fact]
    public void A_few_names_among_wavelengths_are_left_out()
    {
        string Row(Func<int, string> cell) => string.Join(',', Enumerable.Range(0, 10).Select(cell));
        string text = $"protein,{Row(i => $"{900 + (2 * i)}")}\n"
            + Lines(5, row => $"{Noise(row)},{Row(i => $"{(int)Noise(row + i)}")}");

        Assert.Equal(new LeftOutColumn("protein", "not a wavelength"), Assert.Single(Read(text).Description.LeftOut));
        Assert.Equal(11, Read(text, new() { Keep = "protein" }).Columns);
    }

    [Theory]
    [InlineData("b,junk,id\n1,x,7\n2,3,8\n", "id,b", "id b / 7 1 / 8 2")]
    [InlineData("656.3,486.1\n600,500\n", "486.1,656.3", "486.1 656.3 / 500 600")]
    [InlineData("428,430\n1,2\n", "430.0", "430.0 / 2")]
    [InlineData("wl,a\n400,1\n410,2\n", "wl", "wl / 400 / 410")]
    [InlineData("wl,a\n400,1\n410,2\n420,3\n", "420,400", "420 400 / 3 1")]
    [InlineData("1,2\n4,3\n", "p,q", "p q / 1 2 / 4 3")]
    [InlineData("10:00,1,2\n10:01,4,3\n", "p,q", "p q / 1 2 / 4 3")]
    [InlineData("a,b,c\n1,,3\n4,5,6\n", "c,a", "c a / 3 1 / 6 4")]
    public void Requested_columns_are_read_whatever_the_rest_holds(string text, string columns, string expected) =>
        Assert.Equal(expected, Read(text, new() { Columns = columns.Split(',') }).Picture());

    [Fact]
    public void The_fuller_list_is_read_if_the_file_has_it()
    {
        var options = new ReadOptions { Columns = ["c", "a"], PreferredColumns = ["a", "b", "c"] };

        Assert.Equal("a b c / 3 2 1", Read("c,b,a\n1,2,3\n", options).Picture());
        Assert.Equal("c a / 1 3", Read("c,x,a\n1,2,3\n", options).Picture());
        Assert.Contains("lacks 2 columns: \"c\", \"a\"", Refusal("b,x\n1,2\n", options));
    }
}
