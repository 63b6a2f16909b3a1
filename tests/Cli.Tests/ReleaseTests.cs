using System.Text.RegularExpressions;

namespace VarSel.Tests;

/// <summary>
/// Holds today's product to every release that tests/Releases/record.py has recorded. Binary compatibility is checked
/// by package validation, in <c>dotnet pack</c>.
/// </summary>
public sealed partial class ReleaseTests : ToolTest
{
    private static readonly string Folder = Path.Combine(Prerequisites.Repository, "tests", "Releases", "Fixtures");

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Folder).Select(release => Path.GetFileName(release))];

    public static TheoryData<string, string> Runs =>
    [
        .. from release in Directory.GetDirectories(Folder).Select(release => Path.GetFileName(release))
           from run in Read(release, "runs.json").EnumerateObject()
           select (release, run.Name),
    ];

    /// <summary>The analyzers hold each project to its list, so this keeps the lists from losing a line.</summary>
    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_public_member_is_still_declared_as_it_was(string release)
    {
        string[] lists = Directory.GetFiles(Path.Combine(Folder, release), "*.api.txt");

        Assert.NotEmpty(lists);
        Assert.All(lists, list =>
        {
            string project = Path.Combine(Prerequisites.Repository, "src", Path.GetFileName(list).Split('.')[0]);
            string[] today = [.. Directory.GetFiles(project, "PublicAPI.*.txt").SelectMany(File.ReadLines)];

            Assert.Empty(File.ReadLines(list).Except(today));
            Assert.DoesNotContain(today, line => line.StartsWith("*REMOVED*", StringComparison.Ordinal));
        });
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Every_command_still_has_every_flag(string release) =>
        Assert.All(Read(release, "flags.json").EnumerateObject(), command =>
        {
            IEnumerable<string> today = FlagColumn().Matches(Run($"{command.Name} --help").Text)
                .SelectMany(flags => flags.Groups[1].Value.Split(", "));

            Assert.Empty(command.Value.Deserialize<string[]>()!.Except(today));
        });

    [Theory]
    [MemberData(nameof(Runs))]
    public void Every_json_field_is_still_there_with_its_value(string release, string line)
    {
        Array.ForEach(
            Directory.GetFiles(Path.Combine(Folder, release)), file => File.Copy(file, PathOf(Path.GetFileName(file))));

        AssertKept(Read(release, "runs.json").GetProperty(line), Run($"{line} --json").Json, "");
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_saved_model_opens_whole(string release)
    {
        JsonElement saved = Read(release, "model.json");

        var model = Model.Load(Path.Combine(Folder, release, "model.json"));

        Assert.Equal(saved.At("rows").GetInt64(), model.Rows);
        Assert.Equal(saved.At("standardized").GetBoolean(), model.IsStandardized);
        Assert.Equal(saved.Number("varianceExplained"), model.VarianceExplained);
        Assert.Equal(saved.At("indices").Deserialize<int[]>(), model.Indices);
        Assert.Equal(saved.At("names").Deserialize<string[]>(), model.Names);
        Assert.Equal(saved.At("means").Deserialize<double[]>(), model.Means);
        Assert.Equal(saved.At("standardDeviations").Deserialize<double[]>(), model.StandardDeviations);
        Assert.Equal(saved.At("rSquared").Deserialize<double[]>(), model.RSquared);
        Assert.Equal(saved.At("residualStandardDeviations").Deserialize<double[]>(), model.ResidualStandardDeviations);
        Assert.Equal(
            saved.At("coefficients").Deserialize<double[][]>()!.SelectMany(row => row),
            model.Indices.SelectMany((_, t) => model.Names.Select((_, j) => model.Coefficient(t, j))));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_saved_summary_opens_whole(string release)
    {
        var table = Table.Read(Path.Combine(Folder, release, "rows.csv"));

        using var summary = Summary.Load(Path.Combine(Folder, release, "summary.vsum"));

        Assert.Equal(table.Names, summary.Names);
        Assert.Equal(table.Rows, summary.Moments.Rows);

        // Every variable's slope on every other, with the deviations, gives back the whole Gram matrix.
        for (int pick = 0; pick < table.Columns; pick++)
        {
            AssertClose(Numbers(Model.Fit(table.View, [pick])), Numbers(Model.Fit(summary.Moments, [pick])));
        }

        static double[] Numbers(Model model) =>
            [.. model.Means, .. model.StandardDeviations, .. model.Names.Select((_, j) => model.Coefficient(0, j))];
    }

    private static JsonElement Read(string release, string file) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(Folder, release, file)));

    private static void AssertKept(JsonElement then, JsonElement now, string path)
    {
        bool mayDiffer = Variable().IsMatch(path);
        Assert.True(Kind(then) == Kind(now), $"{path} was {then.GetRawText()}, and is {now.GetRawText()}.");
        switch (then.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (JsonProperty field in then.EnumerateObject())
                {
                    Assert.True(now.TryGetProperty(field.Name, out JsonElement kept), $"{path}.{field.Name} is gone.");
                    AssertKept(field.Value, kept, $"{path}.{field.Name}");
                }

                break;
            case JsonValueKind.Array:
                (int before, int after) = (then.GetArrayLength(), now.GetArrayLength());
                Assert.True(mayDiffer ? after > 0 || before == 0 : after == before, $"{path} has {after} entries.");
                for (int i = 0; i < Math.Min(before, after); i++)
                {
                    AssertKept(then[i], now[i], $"{path}.{i}");
                }

                break;
            default:
                bool isSame = then.ValueKind == JsonValueKind.Number
                    ? Math.Abs(then.GetDouble() - now.GetDouble()) <= 1e-6
                    : JsonElement.DeepEquals(then, now);
                Assert.True(mayDiffer || isSame, $"{path} was {then.GetRawText()}, and is {now.GetRawText()}.");
                break;
        }

        static JsonValueKind Kind(JsonElement value) =>
            value.ValueKind == JsonValueKind.False ? JsonValueKind.True : value.ValueKind;
    }

    [GeneratedRegex(@"^  (-[^\s,]+(?:, -[^\s,]+)*)", RegexOptions.Multiline)]
    private static partial Regex FlagColumn();

    /// <summary>Fields of which only the type is promised: times, effort, hardware, prose and a ranking.</summary>
    [GeneratedRegex("[sS]econds|scoresEvaluated|backend|dialect|reason|notes|worstVariables")]
    private static partial Regex Variable();
}
