using System.Runtime.InteropServices;
using System.Text;
using VarSel.Data;

namespace VarSel.Tests;

public sealed class LoadingTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly Table table = Simulation.EmissionSpectra(rows: 70, columns: 131).ToTable();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false, false, false)]
    [InlineData(false, true, false)]
    [InlineData(true, false, false)]
    [InlineData(true, true, false)]
    [InlineData(true, false, true)]
    [InlineData(false, true, true)]
    public void A_npy_file_is_mapped_with_the_cells_that_reading_gives(bool isSingle, bool isFortran, bool transposes)
    {
        string path = WriteNpy(table.Values.ToArray(), isSingle, isFortran);
        var reading = new ReadOptions { Transpose = transposes };
        var expected = Table.Read(path, reading);

        using var data = LoadedData.Load([path], options: new() { Reading = reading });

        Assert.True(data.IsMapped);
        Assert.Equal(expected.Values.ToArray(), Cells(data.View));
        Assert.Equal(Selector.Select(expected.View).Indices, Selector.Select(data.Dataset).Indices);
        data.Dispose();
        Assert.Throws<ObjectDisposedException>(() => data.View.Rows);
    }

    [Theory]
    [InlineData(double.NaN, "row 2, column \"v4\"")]
    [InlineData(double.NegativeInfinity, "is infinite")]
    public void A_bad_cell_of_a_npy_file_is_still_refused_with_its_place(double cell, string cause)
    {
        double[] cells = table.Values.ToArray();
        cells[table.Columns + 3] = cell;

        Assert.Contains(cause, Assert.Throws<InputException>(() => LoadedData.Load([WriteNpy(cells)])).Message);
    }

    [Fact]
    public void Options_that_change_the_cells_are_not_lost_to_mapping()
    {
        double[] cells = table.Values.ToArray();
        cells[5] = -7;
        string path = WriteNpy(cells);
        ReadOptions[] readings =
            [new() { MissingValues = ["-7"], Missing = MissingPolicy.DropRows }, new() { Ignore = "v2" }];

        Assert.All(readings, reading =>
        {
            using var data = LoadedData.Load([path], options: new() { Reading = reading });
            Assert.Equal(Table.Read(path, reading).Values.ToArray(), Cells(data.View));
        });
    }

    [Fact]
    public void Only_what_is_too_long_or_needs_the_gram_product_is_streamed()
    {
        Assert.True(new MemoryPlan(new(), 2046).KeepsRows(10_000));
        Assert.False(new MemoryPlan(new(), 2046).KeepsRows(200_000));
        Assert.False(new MemoryPlan(new() { Gram = true }, 2046).KeepsRows(10_000));
        Assert.True(new MemoryPlan(new() { Gram = true }, 900_000).KeepsRows(300_000));
        Assert.True(new MemoryPlan(new() { AllRows = true }, 10).KeepsRows(long.MaxValue / 2));
        Assert.Equal(new MemoryPlan(new(), 2046).PeakBytes(200_000), new MemoryPlan(new(), 2046).PeakBytes(1L << 40));
    }

    [Fact]
    public void A_stream_is_checked_as_rows_are_and_can_be_read_again()
    {
        const int Rows = 90_000;
        Table tall = Simulation.Sim1(Rows).ToTable();
        double[] cells = tall.Values.ToArray();
        cells[^3] = 1e4;
        Write("tall.npy", tall.Names, cells);

        using var streamed = LoadedData.Load([folder["tall.npy"]]);
        using var kept = LoadedData.Load([folder["tall.npy"]], new() { AllRows = true });
        List<double> again = [];
        streamed.ReadAgain((rows, _) => again.AddRange(Cells(rows)));

        Assert.Equal((false, true, Rows), (streamed.HasRows, kept.HasRows, streamed.Rows));
        Assert.Contains($"row {Rows} of", Assert.Single(streamed.Warnings()).Message);
        Assert.Equal(kept.Warnings(), streamed.Warnings());
        Assert.True(cells.SequenceEqual(again));
    }

    [Fact]
    public void A_summary_is_judged_by_its_variances_and_refuses_a_job_on_rows()
    {
        string[] names = ["flow", "ratio", "mass"];
        double[] noise = Simulation.Gaussian(40, 3).ToTable().Values.ToArray();
        Write("x.csv", names, [.. noise.Select((x, i) => i % 3 == 2 ? 1e5 * x : x)]);
        using var rows = LoadedData.Load([folder["x.csv"]], new() { Moments = true });
        rows.Summary!.Save(folder["x.vsum"]);

        using var merged = LoadedData.Load([folder["x.vsum"], folder["x.csv"]]);

        Assert.Equal((80, false), (merged.Rows, merged.HasRows));
        Assert.StartsWith("\"mass\" holds", Assert.Single(merged.Warnings()).Message);
        Assert.Throws<InputException>(() => LoadedData.Load([folder["x.vsum"]], new() { Folds = 2 }));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Blocks_hold_every_row_once_with_its_place(int threads)
    {
        using var reader = BlockReader.Open([WriteNpy(table.Values.ToArray())], new() { Threads = threads });
        List<double> cells = [];

        foreach (RowBlock block in reader.Blocks(16))
        {
            Assert.Equal(cells.Count / table.Columns, block.Labels.Index(0));
            cells.AddRange(block.Span);
        }

        Assert.Equal(table.Values.ToArray(), cells);
    }

    private static double[] Cells(MatrixView rows)
    {
        double[] cells = new double[rows.Rows * rows.Columns];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = rows[i / rows.Columns, i % rows.Columns];
        }

        return cells;
    }

    private void Write(string name, IReadOnlyList<string> names, double[] cells)
    {
        using var writer = TableWriter.Create(folder[name], names);
        writer.Write(cells);
        writer.Commit();
    }

    private string WriteNpy(double[] cells, bool isSingle = false, bool isFortran = false)
    {
        (int m, int v) = (table.Rows, table.Columns);
        double[] stored = isFortran ? [.. cells.Select((_, i) => cells[(i % m * v) + (i / m)])] : cells;
        string header = $"{{'descr': '<f{(isSingle ? 4 : 8)}', 'fortran_order': {isFortran}, 'shape': ({m}, {v}), }}";
        ReadOnlySpan<byte> bytes = isSingle
            ? MemoryMarshal.AsBytes(Array.ConvertAll(stored, x => (float)x).AsSpan())
            : MemoryMarshal.AsBytes(stored.AsSpan());
        File.WriteAllBytes(
            folder["x.npy"],
            [0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes($"{header,-117}\n"), .. bytes]);
        return folder["x.npy"];
    }
}
