using System.Text;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public class MissingValueTests
{
    private const string Text = "a,b,c\n1,n/a,3\n4,6,\n7,8,9\n0,1,0\n";

    [Fact]
    public void By_default_the_first_cell_and_the_count_are_named() => Assert.Equal(
        "in.csv, line 2, column \"b\": \"n/a\" is a missing value, the first of 2. "
        + "Choose ReadOptions.Missing = DropRows, DropColumns or Mean.",
        Refusal(Text));

    [Theory]
    [InlineData(MissingPolicy.DropRows, "a b c / 7 8 9 / 0 1 0", "Left out 2 rows")]
    [InlineData(MissingPolicy.DropColumns, "a / 1 / 4 / 7 / 0", "Left out 2 columns")]
    [InlineData(MissingPolicy.Mean, "a b c / 1 5 3 / 4 6 4 / 7 8 9 / 0 1 0", "Replaced 2 missing values")]
    public void Each_policy_says_what_it_did_from_a_file_or_a_pipe(MissingPolicy policy, string expected, string note)
    {
        var options = new ReadOptions { Missing = policy };

        Assert.All([Read(Text, options), ReadPipe(Encoding.UTF8.GetBytes(Text), options)], table =>
        {
            Assert.Equal(expected, table.Picture());
            Assert.Contains(note, table.Notes());
            Assert.Equal(2, table.Description.MissingCells);
        });
    }

    [Fact]
    public void Keeping_them_counts_them_by_variable()
    {
        Table table = Read(Text, new() { Missing = MissingPolicy.Keep });

        Assert.Equal([0, 1, 1], table.Description.MissingByVariable);
        Assert.Equal(double.NaN, table.View[0, 1]);
    }

    [Theory]
    [InlineData("")]
    [InlineData("NaN")]
    [InlineData("NA")]
    [InlineData("?")]
    [InlineData("#N/A")]
    [InlineData("-200.0")]
    [InlineData("Bad Input")]
    public void Every_spelling_counts_even_in_the_first_and_last_row(string cell)
    {
        var options = new ReadOptions { Missing = MissingPolicy.DropRows, MissingValues = ["-200", "Bad Input"] };

        Table table = Read($"a,b\n{cell},1\n2,3\n{cell},4\n", options);

        Assert.Equal(("a b / 2 3", 2), (table.Picture(), table.Description.MissingCells));
    }

    [Fact]
    public void A_first_row_of_missing_values_is_not_a_header() =>
        Assert.Contains("the first of 2", Refusal("NA,NA\n1,2\n4,3\n"));

    [Fact]
    public void A_constant_column_stays_exactly_constant_when_filled()
    {
        Table table = Read("a,b\n1,0.1\n2,0.1\n0,0.1\n3,\n", new() { Missing = MissingPolicy.Mean });

        Assert.Equal(0.1, table.View[3, 1]);
    }

    [Theory]
    [InlineData(MissingPolicy.DropRows, "every row has")]
    [InlineData(MissingPolicy.DropColumns, "every column has")]
    [InlineData(MissingPolicy.Mean, "\"b\" has no values")]
    public void A_policy_that_leaves_nothing_is_refused(MissingPolicy policy, string expected) =>
        Assert.Contains(expected, Refusal("a,b\n1,NaN\nNaN,NaN\n2,NaN\n", new() { Missing = policy }));
}
