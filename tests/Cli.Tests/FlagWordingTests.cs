namespace VarSel.Tests;

public class FlagWordingTests
{
    [Theory]
    [InlineData("Give ReadOptions.SkipLines.", "Give --skip-lines.")]
    [InlineData("ReadOptions.SkipLines = 3, ReadOptions.Header = true.", "--skip-lines 3 --header yes.")]
    [InlineData("ReadOptions.Missing = DropRows, DropColumns or Mean.", "--missing drop-rows, drop-columns or mean.")]
    [InlineData("ReadOptions.Missing = Mean or ReadOptions.Ignore", "--missing mean or --ignore")]
    [InlineData("ReadOptions.Transpose = true, or ReadOptions.Transpose = false", "--transpose, or --no-transpose")]
    [InlineData("ReadOptions.DecimalMark = ',' for one", "--decimal , for one")]
    [InlineData("ReadOptions.MissingValues = [\"-200\"].", "--missing-value=-200.")]
    [InlineData("ReadOptions.Ignore = \"a,b\", ReadOptions.Keep = \"it's $x\"", @"--ignore a,b --keep 'it'\''s $x'")]
    [InlineData("ReadOptions.Ignore = \"\\\"a, b\\\"\"", "--ignore '\"a, b\"'")]
    [InlineData("column \"ReadOptions.Keep\"", "column \"ReadOptions.Keep\"")]
    public void An_option_is_shown_as_a_flag_that_can_be_pasted(string library, string command) =>
        Assert.Equal(command, FlagWording.Of(library));
}
