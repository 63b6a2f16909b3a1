using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public sealed class NamingTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("b2,a1", null, "a1 b2")]
    [InlineData("a*", null, "a1 a22")]
    [InlineData("?2", null, "b2")]
    [InlineData("*2", "b*", "a22")]
    [InlineData("id,a1", null, "id a1")]
    [InlineData("*", null, "a1 a22 b2 c*")]
    [InlineData("c*", null, "c*")]
    public void Only_keeps_the_order_of_the_file_and_a_pattern_revives_no_label(
        string only, string? ignore, string names)
    {
        const string Text = "id,a1,a22,a_note,b2,c*\n7,1,2,x,3,4\n5,6,1,y,2,0\n";

        Assert.Equal(names.Split(' '), Read(Text, new() { Only = only, Ignore = ignore }).Names);
    }

    [Theory]
    [InlineData("s2", "400 410 420 / 2 4 7")]
    [InlineData("405..425,s1", "410 420 / 3 6")]
    public void After_transposing_it_names_wavelengths_or_spectra(string only, string expected) =>
        Assert.Equal(expected, Read("nm,s1,s2\n400,1,2\n410,3,4\n420,6,7\n", new() { Only = only }).Picture());

    [Theory]
    [InlineData("p\nq\nr\n", "p|q|r")]
    [InlineData("\uFEFFp, q ,\"r,s\"\r\n", "p|q|r,s")]
    [InlineData("400 410 420", "400|410|420")]
    [InlineData("wavelength\n400\n410\n\n420\n", "400|410|420")]
    [InlineData("name,cost\ngas flow,1\nq,2\nr,3\n", "gas flow|q|r")]
    public void Names_come_from_a_line_or_a_column_for_text_and_matrices_alike(string list, string names)
    {
        File.WriteAllText(folder["names.txt"], list);
        File.WriteAllText(folder["log.csv"], "10:00,1,5,2\n10:01,4,3,7\n");
        var options = new ReadOptions { Names = folder["names.txt"] };

        Assert.All([folder["log.csv"], Fixture("f8.npy")], path =>
        {
            Assert.Equal(names.Split('|'), Table.Read(path, options).Names);
            Assert.Equal(names.Split('|')[1..], Table.Read(path, options with { Ignore = names.Split('|')[0] }).Names);
        });
    }

    [Fact]
    public void A_list_of_the_wrong_length_or_no_list_is_refused()
    {
        File.WriteAllText(folder["names.txt"], "p\nq\nr\ns\n");

        Assert.Contains("has 4 names, but", Message(folder["names.txt"]));
        Assert.Contains("there is no file", Message(folder["absent.txt"]));

        static string Message(string names) =>
            Assert.Throws<InputException>(() => Table.Read(Fixture("f8.npy"), new() { Names = names })).Message;
    }

    [Fact]
    public void An_ignored_column_must_be_in_one_of_the_files()
    {
        File.WriteAllText(folder["1.csv"], "a,b\n1,2\n");
        File.WriteAllText(folder["2.csv"], "a,c,b\n4,5,3\n");

        Assert.Equal("a b / 1 2 / 4 3", Table.Read(folder.Path, new() { Ignore = "c" }).Picture());
        Assert.Contains(
            "no column matches \"d\"",
            Assert.Throws<InputException>(() => Table.Read(folder.Path, new() { Ignore = "c,d" })).Message);
    }
}
