using VarSel.Data;

namespace VarSel.Tests;

public sealed class DataCheckTests
{
    private const int Rows = 200;
    private const int Columns = 11;

    private static readonly string[] Names = [.. Enumerable.Range(0, Columns).Select(j => $"{(char)('a' + j)}")];

    /// <summary>Sensors that read 50 ± 1.</summary>
    private readonly double[] cells =
        [.. Simulation.Gaussian(Rows, Columns).ToTable().Values.ToArray().Select(x => 50 + x)];

    [Theory]
    [InlineData("data/oes-torch.csv")]
    [InlineData("data/corn.csv")]
    [InlineData("data/music.csv")]
    [InlineData("data/pitprops.csv")]
    [InlineData("data/arrhythmia.csv")]
    public void Sound_real_data_raises_no_doubt_with_or_without_its_names(string file)
    {
        var table = Table.Read(Prerequisites.Shared(file));

        Assert.Empty(Check(table.View, table.Names).Warnings());
        Assert.Empty(Check(table.View, [.. table.Names.Select((_, j) => $"v{j + 1}")]).Warnings());
    }

    [Fact]
    public void Simulated_data_raises_no_doubt_at_any_length()
    {
        for (int seed = 1; seed <= 40; seed++)
        {
            int rows = 2 + (seed * seed / 4);
            foreach (Simulation simulation in (Simulation[])
                [Simulation.Gaussian(rows + 6, 1 + seed, seed), Simulation.Sim1(rows, seed),
                    Simulation.EmissionSpectra(rows, 500, seed)])
            {
                Table table = simulation.ToTable();
                Assert.Empty(Check(table.View, table.Names).Warnings());
            }
        }
    }

    [Fact]
    public void Variables_in_larger_units_are_named_unless_the_analysis_standardizes()
    {
        Change(2, (_, x) => 1000 * x);
        Change(7, (_, x) => 900 * x);

        Assert.Contains("ReadOptions.Ignore = \"c,h\"", Only("dominant-variable"));
        Assert.Empty(Check().Warnings(new() { Standardize = true }));
    }

    [Fact]
    public void A_strong_line_among_wavelengths_is_no_doubt_but_a_target_beside_them_is()
    {
        Change(0, (_, x) => 100 * x);
        string[] channels = [.. Names.Select((_, j) => $"{400 + j}nm")];

        Assert.Empty(Check(View, channels).Warnings());
        Assert.Contains("sugar", Assert.Single(Check(View, ["sugar", .. channels[1..]]).Warnings()).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(77)]
    [InlineData(Rows - 1)]
    public void A_row_of_totals_is_found_wherever_it_stands(int row)
    {
        cells.AsSpan(row * Columns, Columns).Fill(50 * Rows);

        Assert.StartsWith($"Row {row + 1} of {Rows} holds", Only("dominant-row"));
    }

    [Fact]
    public void A_spike_is_named_with_its_true_share_and_is_not_taken_for_a_unit()
    {
        cells[(30 * Columns) + 4] = 123.5;
        double share = 1 - (SumOfSquares(row => row != 30) / SumOfSquares(_ => true));

        Assert.StartsWith($"One cell, 123.5 in row 31 of \"e\", holds {Math.Floor(100 * share)}", Only("dominant-row"));
    }

    [Theory]
    [InlineData(-200, 3, "-200")]
    [InlineData(-999, 1, "-999")]
    [InlineData(-999.25, 60, "-999.25")]
    [InlineData((double)-999.9f, 5, "-999.9")]
    [InlineData(9999, 150, "9999")]
    [InlineData(-32768, 2, "-32768")]
    [InlineData(-1, 4, "-1")]
    [InlineData((double)9.96921e36f, 7, "9.96921E+36")]
    public void A_code_for_missing_values_is_named_and_blamed_for_nothing_else(double code, int count, string spelt)
    {
        Change(5, (row, x) => row * 37 % Rows < count ? code : x);

        Assert.StartsWith($"{spelt} stands far from the other values in {count} cell", Only("missing-value-code"));
    }

    [Fact]
    public void A_counter_is_found_even_if_it_restarts_or_falls_but_a_switch_is_not_one()
    {
        Change(1, (row, _) => 0.1 * (row % 25));
        Change(3, (row, _) => 1.7e9 - (0.01 * row));
        Change(6, (row, _) => row / 50 % 2);

        Assert.Contains("ReadOptions.Ignore = \"b,d\"", Only("counter"));
    }

    [Fact]
    public void A_counter_and_a_late_code_are_found_in_a_long_table()
    {
        double[] rows = Simulation.Gaussian(rows: 50_000, columns: 2).ToTable().Values.ToArray();
        rows = [.. rows.Select((x, i) => i % 2 == 0 ? i % 60 / 20.0 : i is 70_001 or 99_999 ? -999 : x)];

        IReadOnlyList<DataWarning> warnings = Check(new(rows, 50_000, 2), Names[..2]).Warnings();

        Assert.Equal(["counter", "missing-value-code"], warnings.Select(warning => warning.Code));
        Assert.Contains("in 2 cells", warnings[1].Message);
    }

    [Fact]
    public void A_square_table_is_doubted_only_if_it_is_symmetric()
    {
        double[] square = cells[..(Columns * Columns)];
        double[] correlations = [.. square.Select((_, i) => Math.Pow(0.7, Math.Abs((i / Columns) - (i % Columns))))];

        Assert.Empty(Check(new(square, Columns, Columns), Names).Warnings());
        Assert.Equal(
            "looks-like-covariance", Assert.Single(Check(new(correlations, Columns, Columns), Names).Warnings()).Code);
    }

    [Fact]
    public void A_target_that_looks_like_a_fraction_is_doubted()
    {
        DataWarning warning = Assert.Single(Check().Warnings(new SelectionOptions { VarianceTarget = 0.99 }));

        Assert.EndsWith("SelectionOptions.VarianceTarget = 99.", warning.Message);
        Assert.Empty(Check().Warnings(new SelectionOptions { VarianceTarget = 5 }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(64)]
    public void Blocks_layouts_and_gaps_change_no_finding(int blockRows)
    {
        Change(0, (row, x) => row % 9 == 0 ? double.NaN : 30 * x);
        Change(1, (row, _) => row);
        Change(2, (row, x) => row % 40 == 3 ? -999 : x);
        Change(3, (row, _) => row < 5 ? double.NaN : 4);
        Change(4, (_, _) => double.NaN);
        double[] byColumn = [.. cells.Select((_, i) => cells[(i % Rows * Columns) + (i / Rows)])];
        var streamed = new DataCheck(Names);

        for (int row = 0; row < Rows; row += blockRows)
        {
            var all = new MatrixView(byColumn, Rows, Columns, MatrixLayout.ColumnMajor);
            streamed.Add(all.SliceRows(row, Math.Min(blockRows, Rows - row)));
        }

        Assert.Equal(["counter", "missing-value-code", "dominant-variable"], streamed.Warnings().Select(w => w.Code));
        Assert.Equal(Check().Warnings(), streamed.Warnings());
        Assert.Equal([3], streamed.ConstantVariables);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Every_column_of_a_wide_table_is_looked_at(int threads)
    {
        const int Wide = 9001, Few = 19;
        int[] constant = [.. Enumerable.Range(0, Wide).Where(j => j % 7 == 5)];
        float[] floats = [.. Enumerable.Range(0, Few * Wide).Select(i => i / Wide == i % Wide % Few ? 1f : 0f)];
        Array.ForEach(constant, j => floats[(j % Few * Wide) + j] = 0);
        var check = new DataCheck([.. Enumerable.Range(0, Wide).Select(j => $"v{j}")], threads);

        check.Add(new(floats, Few, Wide));

        Assert.Equal(constant, check.ConstantVariables);
    }

    private MatrixView View => new(cells, Rows, Columns);

    private static DataCheck Check(MatrixView rows, IReadOnlyList<string> names)
    {
        var check = new DataCheck(names);
        check.Add(rows);
        return check;
    }

    private DataCheck Check() => Check(View, Names);

    private string Only(string code)
    {
        DataWarning warning = Assert.Single(Check().Warnings());
        Assert.Equal(code, warning.Code);
        return warning.Message;
    }

    private void Change(int column, Func<int, double, double> value)
    {
        for (int row = 0; row < Rows; row++)
        {
            cells[(row * Columns) + column] = value(row, cells[(row * Columns) + column]);
        }
    }

    private double SumOfSquares(Func<int, bool> counts) => Enumerable.Range(0, Columns).Sum(column =>
    {
        double[] values = [.. Enumerable.Range(0, Rows).Where(counts).Select(row => cells[(row * Columns) + column])];
        double mean = values.Average();
        return values.Sum(x => (x - mean) * (x - mean));
    });
}
