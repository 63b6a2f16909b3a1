using System.Text;

namespace VarSel.Tests;

public sealed class InspectTests : ToolTest
{
    [Fact]
    public void Counts_missing_values_without_failing_and_finds_constant_and_left_out_columns()
    {
        File.WriteAllText(PathOf("x.csv"), "site,a,b,c\nnorth,1.5,7,NA\nsouth,0.5,,2\neast,4,7,1\nwest,2,7,NA\n");

        JsonElement json = Run("inspect ~/x.csv --json").Json;
        string text = Run("inspect ~/x.csv").Text;

        Assert.Equal([4, 3, 1.5, 3], json.Numbers("rows", "variables", "firstValue", "missingValues"));
        Assert.Equal(JsonValueKind.Null, json.At("lastValue").ValueKind);
        Assert.Equal([1, 2], json.Each("missing", "count"));
        Assert.Equal([1], json.Each("constant", "index"));
        Assert.Equal("site", json.Text("leftOut.0.name"));
        Assert.Contains("3 values, in b (1), c (2)", text);
        Run("select ~/x.csv").AssertRefused("--missing");
    }

    [Theory]
    [InlineData("a,b\n1.5,2\n4,3\n0,7\n", "--transpose", 2, 1.5, 7)]
    [InlineData("1,2\n4,3\n0,7\n", "--header yes", 2, 4, 7)]
    [InlineData("400,410\n4,3\n0,7\n", "--header no", 3, 400, 7)]
    [InlineData("a,b\n1.5,2\n4,3\n0,7\n", "--ignore b", 3, 1.5, 0)]
    [InlineData("id,b\n1,2.5\n2,3\n3,7\n4,1\n", "--keep id", 4, 1, 1)]
    [InlineData("a,b\n-9,2\n4,3\n2,1\n0,x\n", "--missing drop-rows --missing-value -9 --missing-value x", 2, 4, 1)]
    [InlineData("a,b\n,2\n4,3\n0,7\n", "--missing mean", 3, 2, 7)]
    [InlineData("a,b\n,2\n4,3\n0,7\n", "--missing drop-columns", 3, 2, 7)]
    [InlineData("a|b\n1,500|2\n4|3,250\n", "--separator | --decimal comma", 2, 1.5, 3.25)]
    [InlineData("9,9\na,b\n1.5,2\n4,3\n8,8\n", "--skip-lines 1 --skip-footer 1", 2, 1.5, 3)]
    public void Reading_flags_reach_the_reader(string text, string flags, int rows, double first, double last)
    {
        File.WriteAllText(PathOf("x.csv"), text);

        JsonElement json = Run($"inspect ~/x.csv --json {flags}").Json;

        Assert.Equal((rows, first, last), (json.Number("rows"), json.Number("firstValue"), json.Number("lastValue")));
    }

    [Fact]
    public void The_encoding_can_be_named()
    {
        Encoding cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!;
        File.WriteAllBytes(PathOf("x.csv"), cyrillic.GetBytes("ток,b\n1.5,2\n4,3\n"));

        Assert.Equal("ток", Run("inspect ~/x.csv --json --encoding windows-1251").Json.Text("names.0"));
    }

    [Fact]
    public void Reads_every_reference_file_as_its_line_says()
    {
        string[] readings = File.ReadAllLines(Prerequisites.Shared("formats/readings.tsv"));
        foreach (string[] line in readings.Skip(1).Select(line => line.Split('\t')))
        {
            JsonElement json = Run($"inspect --json {line[1]}", Prerequisites.Shared($"formats/{line[0]}")).Json;

            AssertClose(line[2..].Select(double.Parse), json.Numbers("rows", "variables", "firstValue", "lastValue"));
        }
    }
}
