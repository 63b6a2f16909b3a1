using System.Globalization;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public sealed class ReaderTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_real_export_has_its_listed_reading()
    {
        string formats = Prerequisites.Shared("formats");

        string[] readings = File.ReadAllLines(Path.Combine(formats, "readings.tsv"));
        Assert.All(readings.Skip(1).Select(line => line.Split('\t')), row =>
        {
            ReadOptions options = row[1].Split(' ') switch
            {
                [""] => new(),
                ["--transpose"] => new() { Transpose = true },
                ["--missing", "mean"] => new() { Missing = MissingPolicy.Mean },
                ["--ignore", string list] => new() { Ignore = list },
                ["--matrix", string name] => new() { Matrix = name },
                _ => throw new NotSupportedException(row[1]),
            };
            Table table = Table.Read(Path.Combine(formats, row[0]), options);

            double[] reading = [table.Rows, table.Columns, table.Values.Span[0], table.Values.Span[^1]];
            Assert.Equal(row[2..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)), reading);
        });
    }

    [Theory]
    [InlineData("data")]
    [InlineData("hard-cases")]
    public void Clean_files_read_as_a_plain_split_reads_them_and_without_notes(string name) =>
        Assert.All(Directory.GetFiles(Prerequisites.Shared(name), "*.csv"), path =>
        {
            string[] lines = File.ReadAllLines(path);
            double[] cells = [.. lines.Skip(1).SelectMany(line => line.Split(',')).Select(Parse)];

            Table table = Table.Read(path);

            Assert.Equal(lines[0].Split(','), table.Names);
            Assert.True(table.Values.Span.SequenceEqual(cells));
            Assert.Empty(table.Description.Notes);

            static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        });

    [Fact]
    public void A_folder_of_spectra_is_stacked_in_natural_order()
    {
        foreach (int scan in new[] { 10, 2, 1 })
        {
            File.WriteAllText(
                folder[$"scan{scan}.txt"],
                $"Scan: {scan}\n" + Lines(20, i => $"{400 + i}\t{scan + Noise(i)}"));
        }

        File.WriteAllText(folder[".DS_Store"], "litter");
        Table table = Table.Read(folder.Path);

        Assert.Equal([1, 2, 10], Enumerable.Range(0, table.Rows).Select(row => table.View[row, 0]));
        Assert.Equal((20, 3, 2), (table.Columns, table.Description.FileCount, table.Description.Notes.Count));

        File.WriteAllText(folder["scan3.txt"], Lines(20, i => $"{400.1 + i}\t{Noise(i)}"));
        Assert.Contains(
            "scan3.txt does not have the variables",
            Assert.Throws<InputException>(() => Table.Read(folder.Path)).Message);
    }

    [Fact]
    public void Tables_are_appended_by_name()
    {
        File.WriteAllText(folder["1.csv"], "a,b\n1,2\n");
        File.WriteAllText(folder["2.csv"], "b;a\n4;3,5\n");
        File.WriteAllText(folder["3.csv"], "a,b,c\n1,2,3\n");

        Assert.Equal("a b / 1 2 / 3.5 4", Table.Read([folder["1.csv"], folder["2.csv"]]).Picture());
        Assert.Contains("it also has \"c\"", Assert.Throws<InputException>(() => Table.Read(folder.Path)).Message);
    }

    [Fact]
    public void Blocks_are_full_until_the_last_while_progress_rises_to_one()
    {
        File.WriteAllText(folder["tall.csv"], "a,b\n" + Lines(50_003, i => $"{Noise(i)},{i % 1000}"));
        using var reader = TableReader.Open(folder["tall.csv"]);
        double[] block = new double[20_001];
        List<(int Rows, double Progress)> steps = [];

        Assert.Null(reader.Rows);
        for (int rows; (rows = reader.Read(block)) > 0;)
        {
            steps.Add((rows, Math.Round(reader.Progress, 1)));
        }

        Assert.Equal([(10_000, 0.2), (10_000, 0.4), (10_000, 0.6), (10_000, 0.8), (10_000, 1), (3, 1)], steps);
        Assert.Equal(50_003, reader.Rows);
    }

    [Fact]
    public void Cancellation_stops_the_next_read()
    {
        using var source = new CancellationTokenSource();
        using var reader = TableReader.Open(Fixture("f8.npy"), null, source.Token);
        Assert.Equal(1, reader.Read(new double[3]));

        source.Cancel();

        Assert.Throws<OperationCanceledException>(() => reader.Read(new double[3]));
    }

    [Fact]
    public void Absent_files_and_bad_options_are_input_errors()
    {
        string Message(string path, ReadOptions options) =>
            Assert.Throws<InputException>(() => Table.Read(path, options)).Message;

        Assert.Contains("no such file", Message(folder["absent.csv"], new()));
        Assert.Contains("holds no files", Message(folder.Path, new()));
        Assert.Contains("ReadOptions.Separator", Message(Fixture("f8.npy"), new() { Separator = '5' }));
        Assert.Contains("Ignore: no column matches \"v9\"", Message(Fixture("f8.npy"), new() { Ignore = "v9" }));
        Assert.Contains("every column is left out", Message(Fixture("f8.npy"), new() { Ignore = "v1..v3" }));
    }
}
