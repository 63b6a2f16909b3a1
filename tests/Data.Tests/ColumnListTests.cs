using VarSel.Data;

namespace VarSel.Tests;

public class ColumnListTests
{
    private static readonly string[] Names =
        ["flow", "399.8nm", "400.3nm", "420nm", "a,b", "x..y", "twin", "twin", "Power"];

    [Theory]
    [InlineData("Power, flow,Power", new[] { 8, 0 })]
    [InlineData("400..420", new[] { 2, 3 })]
    [InlineData("420nm..400.3nm", new[] { 2, 3 })]
    [InlineData("400.30", new[] { 2 })]
    [InlineData("x..y", new[] { 5 })]
    [InlineData("flow..420nm", new[] { 0, 1, 2, 3 })]
    [InlineData("a,b", new[] { 4 })]
    [InlineData("\"a,b\",flow", new[] { 4, 0 })]
    public void Names_and_ranges_resolve(string list, int[] expected) =>
        Assert.Equal(expected, ColumnList.Resolve(list, Names));

    [Theory]
    [InlineData("power", "--include: no column matches \"power\". The nearest is \"Power\".")]
    [InlineData("400", "The nearest is \"399.8nm\"")]
    [InlineData("500..600", "no column matches \"500..600\"")]
    [InlineData("twin", "ambiguous, as columns 7 and 8")]
    [InlineData(",", "names no column")]
    public void Mistakes_are_explained(string list, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => ColumnList.Resolve(list, Names, "--include")).Message);

    [Theory]
    [InlineData("187.836nm|188.309nm", new[] { 187.836, 188.309 })]
    [InlineData("NIR.900 nm|NIR.902 nm", new[] { 900.0, 902 })]
    [InlineData("4000 cm-1|3998 cm-1", new[] { 4000.0, 3998 })]
    [InlineData("X900|X902", new[] { 900.0, 902 })]
    [InlineData("656.3|-5", new[] { 656.3, -5 })]
    [InlineData("v1|v2", null)]
    [InlineData("TC101|TC102", null)]
    [InlineData("400|flow", null)]
    public void Names_give_an_axis_only_if_all_are_positions(string names, double[]? expected) =>
        Assert.Equal(expected, AxisNames.Parse(names.Split('|')));
}
