namespace VarSel.Tests;

/// <summary>The whole tool against the oracle's selections and the paper's figures.</summary>
public sealed class ReferenceTests : ToolTest
{
    [Theory]
    [InlineData("pitprops", "fsca")]
    [InlineData("pitprops", "lazy-fsca")]
    [InlineData("pitprops", "fos-mod")]
    [InlineData("pitprops", "pfs")]
    [InlineData("pitprops", "itfs")]
    [InlineData("pitprops", "fsfp-fsca")]
    [InlineData("pitprops", "ufs")]
    [InlineData("music", "fsca --refine")]
    [InlineData("corn", "fsca")]
    [InlineData("oes-torch", "fsca")]
    public void Selects_as_the_oracle_does(string data, string method)
    {
        JsonElement expected = Expected("data").At($"{data}.{method}");

        int k = expected.At("indices").GetArrayLength();
        string file = Prerequisites.Shared($"data/{data}.csv");
        AssertMatches(expected, Run($"select -k {k} --json --method {method}", file).Json);
    }

    [Fact]
    public void Selects_as_the_oracle_does_on_every_hard_case_whole_or_merged_from_parts()
    {
        JsonElement cases = Expected("hard-cases");
        Assert.All(cases.EnumerateObject().Select(hard => hard.Name), name =>
        {
            string file = Prerequisites.Shared($"hard-cases/{name}.csv");
            string flags = $"-k {cases.At(name).At("k")} --json";
            AssertMatches(cases.At(name).At("fsca"), Run($"select {flags}", file).Json);

            var table = Table.Read(file);
            WriteParts(table, table.Rows / 2);
            Assert.Empty(Run("summarize ~/part0.csv --output ~/0.vsum").Text);
            Assert.Empty(Run("summarize ~/part1.csv --output ~/1.vsum").Text);
            AssertMatches(cases.At(name).At("fsca"), Run($"select ~/1.vsum ~/0.vsum {flags}").Json);
        });
    }

    [Fact]
    public void Selects_from_a_correlation_matrix()
    {
        string file = Prerequisites.Shared("data/pitprops-correlation.csv");

        JsonElement json = Run("select --covariance -k 7 --json", file).Json;

        Assert.Equal([1, 6, 3, 11, 10, 4, 7], json.Picks());
        Assert.Equal(86.587970, json.Number("varianceExplained"), 1e-6);
        Assert.Equal(0, json.Number("rows"));
    }

    [Fact]
    public void Gives_the_papers_metrics_on_music()
    {
        string music = Prerequisites.Shared("data/music.csv");

        JsonElement selected = Run("select -k 10 --metrics --json", music).Json;
        JsonElement compared = Run("compare -k 10 --json", music).Json, fsca = compared.At("methods.0");

        Assert.All([selected, fsca], json =>
        {
            Assert.Equal(52.514365, json.Number("varianceExplained"), 1e-6);
            Assert.Equal(14.540239, json.Number("framePotential"), 1e-6);
            Assert.Equal(12.069929, json.Number("mutualInformation"), 1e-5);
        });
        Assert.All([selected, compared], json => Assert.Equal(65.885585, json.Number("pcaBound"), 1e-6));
        Assert.Equal([28, 40, 49, 61], fsca.Numbers("k80", "k90", "k95", "k99"));
        Assert.Equal(0.785, fsca.Number("auc"), 5e-4);
    }

    private static JsonElement Expected(string folder) =>
        JsonDocument.Parse(File.ReadAllText(Prerequisites.Shared($"{folder}/expected.json"))).RootElement;

    private static void AssertMatches(JsonElement expected, JsonElement actual)
    {
        Assert.Equal(expected.At("indices").EnumerateArray().Select(index => index.GetInt32()), actual.Picks());
        AssertClose(expected.At("varianceExplained").EnumerateArray().Select(ve => ve.GetDouble()), actual.Curve());
    }
}
