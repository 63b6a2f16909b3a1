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

    public static string PathOf(string file)
    {
        string folder = Checkout.PathOf(Trial.IsOn ? "artifacts" : "", "perf-reports", Machine.Current.Key);
        return Path.Combine(Directory.CreateDirectory(folder).FullName, file);
    }

    public static void Write(string name, string title, string closing, params Section[] sections)
    {
        var json = new JsonObject
        {
            ["machine"] = JsonSerializer.SerializeToNode(Machine.Current, Json),
            ["sections"] = new JsonArray([.. sections.Select(section => section.ToJson())]),
        };
        File.WriteAllText(PathOf($"{name}.json"), json.ToJsonString(Json) + "\n");
        WritePage(name, title, string.Join("\n", sections.Select(section => section.ToMarkdown())) + closing);
    }

    /// <summary>Writes some Markdown under a heading that describes the machine.</summary>
    public static void WritePage(string name, string title, string body)
    {
        Machine machine = Machine.Current;
        string heading =
            $"# {title}\n\nWritten by the benchmarks in `bench/`; " +
            "[docs/performance.md](../../docs/performance.md) explains how to run them.\n\n" +
            $"- Processor: {machine.Processor}, {machine.Cores} cores, {machine.VectorBits}-bit vectors, " +
            $"{machine.MemoryGB} GB\n" +
            $"- Software: {machine.System}, {machine.Runtime}\n" +
            $"- Reference: {machine.Blas}; its kernel is {machine.BlasKernel}\n\n";
        File.WriteAllText(PathOf($"{name}.md"), heading + body);
        Console.WriteLine($"Wrote {PathOf($"{name}.md")}");
    }
}
