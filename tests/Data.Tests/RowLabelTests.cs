using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public sealed class RowLabelTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_row_keeps_its_place_and_its_id_whatever_was_dropped_before_it()
    {
        File.WriteAllText(folder["1.csv"], "lot,a,b\n007,1,2\n008,,3\n\"x, y\",4,5\n");
        File.WriteAllText(folder["2.csv"], "b,lot,a\nNA,p,1\n6,q,7\n8,r,9\n");
        var options = new ReadOptions { Id = "lot", Missing = MissingPolicy.DropRows };
        using var reader = TableReader.Open(folder.Path, options);
        List<RowLabels> blocks = [];

        while (reader.Read(new double[6]) > 0)
        {
            blocks.Add(reader.Labels);
        }

        Assert.Equal(["0 007 / 2 x, y / 4 q", "5 r"], blocks.Select(Picture));
        Assert.Equal("0 007 / 2 x, y / 4 q / 5 r", Picture(Table.Read(folder.Path, options).Labels));
    }

    [Fact]
    public void An_id_is_no_variable_unless_it_is_kept()
    {
        const string Text = "p,a,b\n1.5,1,2\n0.5,4,3\n";

        Assert.Equal(["a", "b"], Read(Text, new() { Id = "p" }).Names);
        Assert.Equal(["p", "a", "b"], Read(Text, new() { Id = "p", Keep = "p" }).Names);
        Assert.Contains("ReadOptions.Id: no column matches \"q\"", Refusal(Text, new() { Id = "q" }));
    }

    [Fact]
    public void Leaving_out_columns_adds_no_ids()
    {
        const string Text = "w,s,x\n1,a,2\n1,b,3\n2,a,\n2,b,5\n";

        Assert.Empty(Read(Text, new() { Missing = MissingPolicy.DropColumns, Keep = "w" }).Labels.IdNames);
        Assert.Equal(["s"], Read(Text, new() { MaxMissing = 0, Id = "s", Keep = "w" }).Labels.IdNames);
        Assert.Empty(Read(Text, new() { RowKey = "w", ColumnKey = "s", Value = "x", Only = "b" }).Labels.IdNames);
    }

    [Fact]
    public void Spectra_are_identified_by_their_file_and_column() => Assert.Equal(
        "0 in.csv s1 / 1 in.csv s2",
        Picture(Read("nm,s1,s2\n400,1,2\n410,4,3\n", new() { Id = "file,column" }).Labels));

    [Fact]
    public void A_column_of_a_matrix_can_be_the_id()
    {
        Table whole = Table.Read(Fixture("f8.npy"));

        Table table = Table.Read(Fixture("f8.npy"), new() { Id = "v2" });

        Assert.Equal(["v1", "v3"], table.Names);
        Assert.Equal([FormattableString.Invariant($"{whole.View[1, 1]}")], table.Labels.Ids(1));
    }

    [Fact]
    public void Columns_that_may_be_absent_are_read_as_far_as_the_first_file_has_them()
    {
        File.WriteAllText(folder["1.csv"], "c,x,b\n1,2,\n");
        File.WriteAllText(folder["2.csv"], "a,b\n3,4\n");
        var options = new ReadOptions
        {
            Columns = ["c", "a"],
            PreferredColumns = ["a", "b", "c"],
            AllowAbsentColumns = true,
            Missing = MissingPolicy.Keep,
        };

        Assert.Equal("b c / NaN 1 / 4 NaN", Table.Read(folder.Path, options).Picture());
        Assert.Equal("b c / 2 3", Read("a,b,c\nfault,2,3\n", options with { Ignore = "a" }).Picture());
        Assert.Equal("a c / 1 3", Read("1,2,3\n", options with { Ignore = "b" }).Picture());
        Assert.Contains("lacks 2 columns", Refusal("x,y\n1,2\n", options));
    }

    private static string Picture(RowLabels labels) => string.Join(
        " / ",
        Enumerable.Range(0, labels.Count).Select(row => $"{labels.Index(row)} {string.Join(' ', labels.Ids(row))}"));
}
