namespace VarSel.Tests;

public sealed class ReconstructTests : ToolTest
{
    private readonly Table table;
    private readonly Model model;
    private readonly double[] estimates;

    public ReconstructTests()
    {
        table = Write("x.csv", Simulation.Sim1(rows: 120));
        Run("select ~/x.csv -k 4 --model ~/m.json");
        model = Model.Load(PathOf("m.json"));
        double[] picked = new double[table.Rows * 4];
        estimates = new double[table.Values.Length];
        model.Transform(table.Values.Span, picked);
        model.Reconstruct(picked, estimates);
    }

    [Theory]
    [InlineData("in.csv", false, true)]
    [InlineData("in.csv", true, true)]
    [InlineData("in.npy", false, false)]
    [InlineData("in.npy", true, false)]
    public void Takes_the_picks_or_all_variables_by_name_or_else_by_position(string file, bool hasAll, bool isReversed)
    {
        IEnumerable<int> columns = hasAll ? Enumerable.Range(0, table.Columns) : model.Indices;
        Write(file, table, [.. isReversed ? columns.Reverse() : columns]);

        JsonElement json = Run($"reconstruct ~/m.json ~/{file} --output ~/full.csv --json").Json;

        var full = Table.Read(PathOf("full.csv"));
        Assert.Equal(table.Names, full.Names);
        Assert.Equal(estimates, full.Values.ToArray());
        Assert.Equal(120, json.Number("rows"));
        Assert.Equal(hasAll ? JsonValueKind.Number : JsonValueKind.Null, json.At("varianceExplained").ValueKind);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--standardize")]
    public void The_training_rows_give_the_variance_that_select_reported(string flag)
    {
        double reported = Run($"select ~/x.csv -k 3 --model ~/m.json --json {flag}").Json.Number("varianceExplained");

        Assert.Equal(reported, Run("reconstruct ~/m.json ~/x.csv --json").Json.Number("varianceExplained"), 1e-7);
    }

    [Fact]
    public void Names_the_variable_and_the_row_that_drifted()
    {
        int variable = Enumerable.Range(0, table.Columns).Except(model.Indices).Last();
        double[] cells = table.Values.ToArray();
        cells[(77 * table.Columns) + variable] += 50;
        Write("later.csv", table.Names, cells);

        JsonElement json = Run("reconstruct ~/m.json ~/later.csv --json").Json;

        Assert.Equal(table.Names[variable], json.Text("worstVariables.0.name"));
        Assert.Equal(77, json.Number("worstRows.0.index"));
        Assert.Equal(json.Each("worstRows", "error").OrderDescending(), json.Each("worstRows", "error"));
        Assert.Equal(10, json.At("worstRows").GetArrayLength());
        Assert.True(json.Number("varianceExplained") < json.Number("trainingVarianceExplained") - 1);
        Assert.Matches(@"Worst rows.*\n.*\n +78 ", Run("reconstruct ~/m.json ~/later.csv").Text);
    }

    [Fact]
    public void Estimates_go_to_standard_output_when_there_is_nothing_to_report_or_on_request()
    {
        Write("picked.csv", table, model.Indices);
        Write("few.csv", table, [.. model.Indices.Union(Enumerable.Range(0, 6))]);
        Write("most.csv", table, [.. model.Indices.Union(Enumerable.Range(0, table.Columns - 6))]);
        Write("expected.csv", table.Names, estimates);

        Assert.Contains("Worst variables", Run("reconstruct ~/m.json ~/most.csv").Text);
        Assert.Equal(File.ReadAllText(PathOf("expected.csv")), Run("reconstruct ~/m.json ~/few.csv").Text);
        Assert.Equal(File.ReadAllText(PathOf("expected.csv")), Run("reconstruct ~/m.json ~/picked.csv").Text);
        Assert.Equal(File.ReadAllText(PathOf("expected.csv")), Run("reconstruct ~/m.json ~/x.csv --output -").Text);
    }

    [Fact]
    public void Under_strict_an_absent_pick_is_named_and_stops_the_job()
    {
        Write("few.csv", table, [.. model.Indices.Skip(1)]);

        Outcome outcome = Run("reconstruct ~/m.json ~/few.csv --output ~/full.csv --strict");

        outcome.AssertRefused("--strict");
        Assert.Contains($"\"{table.Names[model.Indices[0]]}\"", outcome.Messages);
        Assert.DoesNotContain("full.csv", FilesLeft);
    }

    [Theory]
    [InlineData("~/m.json ~/x.csv --output ~/m.json", "which is an input")]
    [InlineData("~/m.json ~/x.csv --output - --json", "both go to standard output")]
    [InlineData("~/x.csv ~/m.json", "x.csv")]
    [InlineData("~/m.json", "needs FILE")]
    public void Refuses(string arguments, string cause) => Run($"reconstruct {arguments}").AssertRefused(cause);
}
