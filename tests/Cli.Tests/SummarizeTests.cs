namespace VarSel.Tests;

public sealed class SummarizeTests : ToolTest
{
    private readonly Table table = Simulation.Sim1(rows: 300).ToTable();

    public SummarizeTests()
    {
        WriteParts(table, 1, 120);
        for (int part = 0; part < 3; part++)
        {
            Assert.Empty(Run($"summarize ~/part{part}.csv --output ~/{part}.vsum").Text);
        }
    }

    [Theory]
    [InlineData("~/0.vsum ~/1.vsum ~/2.vsum")]
    [InlineData("~/2.vsum ~/0.vsum ~/1.vsum")]
    [InlineData("~/part1.csv ~/2.vsum ~/part0.csv")]
    public void Summaries_and_tables_merge_to_the_picks_of_all_the_rows(string files)
    {
        Selection expected = Selector.Select(table.View, new() { Count = 6 });

        Run($"summarize {files} --output ~/all.vsum");

        AssertSelects(expected, Run($"select {files} -k 6 --json").Json);
        AssertSelects(expected, Run($"compare {files} -k 6 --json").Json.At("methods.0"));
        AssertSelects(expected, Run("select ~/all.vsum -k 6 --json --model ~/m.json").Json);
        Assert.Equal(table.Names, Model.Load(PathOf("m.json")).Names);
        Assert.Equal(300, Run("inspect ~/all.vsum --json").Json.Number("rows"));
    }

    [Fact]
    public void A_table_joins_a_summary_by_name()
    {
        Write("reversed.csv", Table.Read(PathOf("part2.csv")), [.. Enumerable.Range(0, table.Columns).Reverse()]);

        JsonElement json = Run("select ~/0.vsum ~/1.vsum ~/reversed.csv -k 6 --json").Json;

        AssertSelects(Selector.Select(table.View, new() { Count = 6 }), json);
    }

    [Fact]
    public void A_summary_is_known_by_its_contents_too()
    {
        File.Move(PathOf("2.vsum"), PathOf("renamed.bin"));

        Assert.Equal(180, Run("select ~/renamed.bin --json").Json.Number("rows"));
    }

    [Theory]
    [InlineData("select ~/cut.vsum", "truncated")]
    [InlineData("select ~/1.vsum ~/other.vsum", "other.vsum has 3 variables")]
    [InlineData("select ~/1.vsum ~/other.csv", "there are 3, not 26")]
    [InlineData("select ~/1.vsum --validate 3", "--validate needs rows")]
    [InlineData("select ~/1.vsum --output ~/picked.csv", "--output needs rows")]
    [InlineData("select ~/1.vsum --ignore w", "--ignore has no effect on a summary")]
    [InlineData("select ~/1.vsum --covariance", "no summary")]
    [InlineData("inspect ~/1.vsum ~/part0.csv", "apart")]
    [InlineData("summarize ~/1.vsum ~/2.vsum --output ~/1.vsum", "which is an input")]
    [InlineData("summarize ~/part0.csv --output ~/x.csv", "ends in .vsum")]
    public void Refuses(string line, string cause)
    {
        File.WriteAllBytes(PathOf("cut.vsum"), File.ReadAllBytes(PathOf("1.vsum"))[..^9]);
        Write("other.csv", Simulation.Gaussian(rows: 5, columns: 3));
        Run("summarize ~/other.csv --output ~/other.vsum");

        Run(line).AssertRefused(cause);
    }
}
