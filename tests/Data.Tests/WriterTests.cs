using System.Text;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public sealed class WriterTests : IDisposable
{
    private static readonly string[] AwkwardNames =
    [
        "=1+1", "<b>&", "[red]", "-5", "+x", "@x", "400.5", "656.3", "1,5", "1 000", "id", "time", "wl", "x", "Pixel",
        "sample", "year", "month", "", " a ", "NA", "#", "#1", "a,b", "a;b", "a\tb", "a b", "a\"b", "a\nb", "'q'", "v1",
        "µ", "sep=;", "Total", "key:", "##TITLE", "inf", "187.8nm", "0", "1", "[[", "Dark", "flow", "PAR1", "BZh9",
        "5%", "(1)",
    ];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Any_csv_that_we_wrote_reads_back_the_same()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 3000; trial++)
        {
            string[] names = random.GetItems(AwkwardNames, random.Next(1, 5));
            names = [.. names, .. Enumerable.Range(400, random.Next(5) == 0 ? 12 : 0).Select(nm => $"{nm}")];
            Func<int, double>[] columns = [.. names.Select(_ => Column(random))];
            double[] cells = [.. Enumerable.Range(0, random.GetItems([1, 2, 3, 9, 40], 1)[0])
                .SelectMany(row => columns.Select(column => column(row)))];
            byte[] csv = Csv(names, cells);

            Table? table = null;
            Exception? error = Record.Exception(() => table = Read(csv));

            Assert.True(
                table is not null && table.Names.SequenceEqual(names) && table.Values.Span.SequenceEqual(cells),
                $"{error?.Message ?? table!.Notes()}\n{Encoding.UTF8.GetString(csv)}");
        }
    }

    [Fact]
    public void Plain_names_stay_plain_and_formulas_become_text() => Assert.Equal(
        "flow,187.8nm,\"400.5\",\"'=1+1\",\"'-5\",\"<b>&\",\"'id\"\n0.1,-0,1E+21,5E-324,1,2,3\n",
        Encoding.UTF8.GetString(Csv(
            ["flow", "187.8nm", "400.5", "=1+1", "-5", "<b>&", "id"],
            [0.1, -0.0, 1e21, 5e-324, 1, 2, 3])));

    [Fact]
    public void An_npy_has_the_bytes_that_numpy_writes()
    {
        using (var writer = TableWriter.Create(folder["out.npy"], ["a", "b", "c"]))
        {
            writer.Write([11, 12, 13, 21, 22, 23]);
            writer.Write([31, 32, 33, 41, 42, 43, 51, 52, 53]);
            writer.Commit();
        }

        Assert.Equal(File.ReadAllBytes(Fixture("f8.npy")), File.ReadAllBytes(folder["out.npy"]));
    }

    [Fact]
    public void Without_a_commit_the_old_file_stays_and_nothing_is_left()
    {
        File.WriteAllText(folder["out.csv"], "old");

        using (var writer = TableWriter.Create(folder["out.csv"], ["a"]))
        {
            writer.Write(new double[100_000]);
        }

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void An_extension_that_would_mislead_is_refused() => Assert.Contains(
        ".csv or .npy",
        Assert.Throws<InputException>(() => TableWriter.Create(folder["out.xlsx"], ["a"])).Message);

    /// <summary>Values that invite a guess: a counter, an axis, a clock, a constant; or noise.</summary>
    private static Func<int, double> Column(Random random) => random.Next(8) switch
    {
        0 => row => row,
        1 => row => 400 + (0.125 * row),
        2 => row => 1.7e9 + row,
        3 => _ => 400,
        4 => _ => random.Next(1000),
        5 => row => row == 1 ? 0 : 500 - row,
        _ => _ => random.NextDouble() - 0.5,
    };

    private static byte[] Csv(string[] names, double[] cells)
    {
        using var stream = new MemoryStream();
        using var writer = TableWriter.CreateCsv(stream, names);
        writer.Write(cells);
        writer.Commit();
        return stream.ToArray();
    }
}
