using System.Text.Json;
using System.Text.Json.Nodes;

namespace VarSel.Bench;

/// <summary>One page of perf-reports/ for this processor, as Markdown and as JSON.</summary>
internal static class Report
{
    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string PathOf(string file) =>
        Path.Combine(Directory.CreateDirectory(Checkout.PathOf("perf-reports", Machine.Current.Key)).FullName, file);

    public static void Write(string name, string title, string closing, params Section[] sections)
    {
        Machine machine = Machine.Current;
        string core = Environment.GetEnvironmentVariable("OPENBLAS_CORETYPE") is { } forced
            ? $" (OPENBLAS_CORETYPE={forced})"
            : "";
        string heading =
            $"# {title}\n\nWritten by `dotnet run -c Release --project bench -- report`; " +
            "[docs/performance.md](../../docs/performance.md) explains it.\n\n" +
            $"- Processor: {machine.Processor}, {machine.Cores} cores, {machine.VectorBits}-bit vectors, " +
            $"{machine.MemoryGB} GB\n" +
            $"- Software: {machine.System}, {machine.Runtime}\n- Reference: {machine.Blas}{core}\n";
        File.WriteAllText(
            PathOf($"{name}.md"),
            string.Join("\n", [heading, .. sections.Select(section => section.ToMarkdown())]) + closing);

        var json = new JsonObject
        {
            ["machine"] = JsonSerializer.SerializeToNode(machine, Json),
            ["sections"] = new JsonArray([.. sections.Select(section => section.ToJson())]),
        };
        File.WriteAllText(PathOf($"{name}.json"), json.ToJsonString(Json) + "\n");
        Console.WriteLine($"Wrote {PathOf($"{name}.md")}");
    }
}
