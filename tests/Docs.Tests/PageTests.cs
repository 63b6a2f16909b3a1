using System.Text.RegularExpressions;

namespace VarSel.Tests;

public sealed partial class PageTests
{
    public static TheoryData<string> Pages =>
    [
        "README.md",
        .. Directory.GetFiles(PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
    ];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_csharp_example_is_one_that_the_tests_run(string page)
    {
        string tested = Squeeze(string.Concat(
            Directory.GetFiles(PathOf("tests/Docs.Tests"), "*ExampleTests.cs").Select(File.ReadAllText)));

        Assert.All(
            Example().Matches(File.ReadAllText(PathOf(page))),
            example => Assert.Contains(Squeeze(example.Groups[1].Value), tested));
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_a_heading(string page)
    {
        foreach (Match link in LocalLink().Matches(File.ReadAllText(PathOf(page))))
        {
            (string file, string heading) = (link.Groups[1].Value, link.Groups[2].Value);
            string target = file == "" ? PathOf(page) : Path.Combine(Path.GetDirectoryName(PathOf(page))!, file);

            Assert.True(Path.Exists(target), $"{link} leads nowhere.");
            Assert.True(heading == "" || Anchors(target).Contains(heading), $"{link} leads to no heading.");
        }
    }

    private static string PathOf(string file) => Path.Combine(Prerequisites.Repository, file);

    private static string Squeeze(string code) => string.Concat(code.Where(c => !char.IsWhiteSpace(c)));

    private static IEnumerable<string> Anchors(string path) =>
        from line in File.ReadLines(path)
        where line.StartsWith('#')
        select string.Concat(line.TrimStart('#', ' ').Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c == '-'))
            .ToLowerInvariant();

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"\]\(([^):#]*)#?([^):]*)\)")]
    private static partial Regex LocalLink();
}
