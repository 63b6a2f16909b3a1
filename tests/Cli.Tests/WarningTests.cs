using System.Text.RegularExpressions;

namespace VarSel.Tests;

public sealed class WarningTests : ToolTest
{
    private static readonly string[] Names = ["flow", "heat", "mass", "load"];

    [Theory]
    [InlineData("select -k 2")]
    [InlineData("compare -k 2")]
    [InlineData("evaluate --subset flow")]
    [InlineData("inspect")]
    public void A_warning_comes_last_is_in_the_json_and_is_an_error_when_strict(string command)
    {
        WriteWith("x.csv", (_, x) => 1e4 * x);

        Outcome outcome = Run($"{command} ~/x.csv --json");

        Assert.Equal("dominant-variable", outcome.Json.Text("warnings.0.code"));
        Assert.EndsWith(
            $"warning: {outcome.Json.Text("warnings.0.message")} [dominant-variable]", outcome.Messages.TrimEnd());
        Assert.Contains("--standardize", outcome.Json.Text("warnings.0.message"));
        Run($"{command} ~/x.csv --strict").AssertRefused("--strict");
    }

    [Theory]
    [InlineData("select ~/x.csv --model ~/m.json --output ~/p.csv")]
    [InlineData("summarize ~/x.csv --output ~/x.vsum")]
    public void A_strict_job_writes_nothing(string line)
    {
        WriteWith("x.csv", (row, x) => row == 9 ? 1e4 : x);

        Run($"{line} --strict").AssertRefused("--strict");
        Assert.Equal(["x.csv"], FilesLeft);
    }

    [Theory]
    [InlineData("dominant-variable", "--standardize")]
    [InlineData("dominant-variable", @"--ignore \w+")]
    [InlineData("counter", @"--ignore \w+")]
    [InlineData("missing-value-code", @"--missing-value=\S+|--missing drop-rows")]
    public void The_advice_of_a_warning_ends_it(string code, string advice)
    {
        foreach (string file in (string[])["x.csv", "x.npy"])
        {
            WriteWith(file, (row, x) => code switch
            {
                "counter" => row % 20 / 8.0,
                "missing-value-code" => row % 10 == 3 ? -200 : x,
                _ => 1e4 * x,
            });
            JsonElement warning = Assert.Single(Run($"select ~/{file} --json").Json.At("warnings").EnumerateArray());
            string flags = string.Join(' ', Regex.Matches(warning.Text("message")!, advice));

            Assert.Equal(code, warning.Text("code"));
            Assert.Equal(0, Run($"select ~/{file} --json --strict {flags}").Json.At("warnings").GetArrayLength());
        }
    }

    [Theory]
    [InlineData("x.csv", "mass")]
    [InlineData("x.npy", "v3")]
    public void A_counter_that_is_kept_on_purpose_is_not_doubted(string file, string name)
    {
        WriteWith(file, (row, _) => row % 20 / 8.0);

        Assert.Equal(4, Run($"select ~/{file} --keep {name} --strict --json").Json.Number("variables"));
    }

    [Fact]
    public void Units_are_judged_when_a_summary_is_analysed_and_not_when_it_is_made()
    {
        WriteWith("x.csv", (_, x) => 1e4 * x);

        Assert.Empty(Run("summarize ~/x.csv --output ~/x.vsum --strict").Text);
        Assert.Equal("dominant-variable", Run("select ~/x.vsum --json").Json.Text("warnings.0.code"));
        Assert.Contains("--variance 99.", Run("select ~/x.vsum --standardize --variance 0.99").Messages);
    }

    [Fact]
    public void Ids_lead_the_rows_of_every_output_and_stay_text()
    {
        File.WriteAllText(PathOf("x.csv"), "lot,a,b\n=1+1,1,5\n\"x, y\",4,2\n007,2,3\n-3,7,9\n");

        Assert.NotEmpty(Run("select ~/x.csv -k 1 --include a --id lot --output ~/p.csv --components ~/c.csv").Text);

        Assert.Equal("lot,a\n\"'=1+1\",1\n\"x, y\",4\n007,2\n-3,7\n", File.ReadAllText(PathOf("p.csv")));
        Assert.StartsWith("007,", File.ReadAllLines(PathOf("c.csv"))[3]);
        Run("select ~/x.csv --id lot --output ~/p.npy").AssertRefused("cannot hold the columns of --id");
    }

    /// <summary>Writes noise in which the third variable has been changed.</summary>
    private void WriteWith(string file, Func<int, double, double> third)
    {
        double[] noise = Simulation.Gaussian(rows: 60, columns: 4).ToTable().Values.ToArray();
        Write(file, Names, [.. noise.Select((x, i) => i % 4 == 2 ? third(i / 4, x) : x)]);
    }
}
