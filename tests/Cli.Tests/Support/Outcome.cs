namespace VarSel.Tests;

/// <summary>What a run of the tool printed, and how it ended.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Messages)
{
    /// <summary>The result of a run that must have succeeded.</summary>
    public string Text => ExitCode == 0 ? Output : throw new InvalidOperationException($"Exit {ExitCode}: {Messages}");

    public JsonElement Json => JsonDocument.Parse(Text).RootElement;

    /// <summary>Asserts a user's mistake: exit code 2, no result, and one line that names the cause.</summary>
    public void AssertRefused(string cause)
    {
        Assert.Contains(cause, Assert.Single(Messages.Split('\n'), line => line.StartsWith("varsel: ")));
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.DoesNotContain("   at ", Messages);
    }
}

/// <summary>Reads the fields of the tool's JSON.</summary>
internal static class JsonFields
{
    public static JsonElement At(this JsonElement json, string path) =>
        path.Split('.').Aggregate(json, (node, key) => int.TryParse(key, out int i) ? node[i] : node.GetProperty(key));

    public static double[] Numbers(this JsonElement json, params string[] paths) =>
        [.. paths.Select(path => json.Number(path))];

    public static double Number(this JsonElement json, string path) => json.At(path).GetDouble();

    public static string? Text(this JsonElement json, string path) => json.At(path).GetString();

    public static double[] Each(this JsonElement json, string path, string field) =>
        [.. json.At(path).EnumerateArray().Select(item => item.Number(field))];

    public static int[] Picks(this JsonElement json) => [.. json.Each("selected", "index").Select(index => (int)index)];

    public static double[] Curve(this JsonElement json) => json.Each("selected", "varianceExplained");
}
