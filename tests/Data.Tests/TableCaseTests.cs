using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

/// <summary>Generated files that each stand for a kind of table. Their readings are model-labelled.</summary>
public class TableCaseTests
{
    [Theory]
    [InlineData("total-unlabelled.csv", 20, 3, 10, 25.16, "a")]
    [InlineData("total-unlabelled.xlsx", 20, 3, 10, 25.16, "a")]
    [InlineData("mean-sd-footer.xlsx", 20, 3, 10, 25.16, "a")]
    [InlineData("two_axis_rows.csv", 10, 12, 0.2276, 0.2472, "11111.1")]
    [InlineData("typed_header.tab", 10, 12, 0.2276, 0.2472, "900")]
    [InlineData("short_role_row.csv", 10, 12, 0.2276, 0.2472, "900")]
    [InlineData("two_comment_headers.txt", 20, 4, 5.8, 23.7, "WIND")]
    [InlineData("merged-group-header.xlsx", 20, 3, 10, 25.16, "a")]
    [InlineData("percent-header.xlsx", 20, 3, 10, 25.16, "% O2")]
    [InlineData("pandas-default-header.csv", 20, 3, 10, 25.16, "0")]
    [InlineData("hash-labels.csv", 20, 3, 10, 25.16, "a")]
    [InlineData("defect-number.csv", 20, 4, 10, 1, "a")]
    [InlineData("date-serials-irregular.xlsx", 20, 3, 10, 25.16, "a")]
    [InlineData("number-cells-and-comma-text.xlsx", 20, 3, 1.431, 25.16, "a")]
    [InlineData("magenta-format.xlsx", 20, 3, 10, 25.16, "a")]
    [InlineData("hidden-sheet.xlsx", 20, 3, 10, 25.16, "a")]
    [InlineData("axis_from_80.txt", 6, 40, 1064, 1075, "80")]
    [InlineData("field_scans", 4, 24, 0.11675, 0.1139, "400")]
    [InlineData("axes_rounding", 3, 20, 0.2233, 0.2242, "1000")]
    [InlineData("target_beside_wl.csv", 16, 20, 0.2109, 0.2503, "wl1")]
    public void Each_kind_is_read_without_options(
        string file, int rows, int columns, double first, double last, string name)
    {
        Table table = Read(file, new());

        Assert.Equal((rows, columns, first, last, name), Reading(table));
        Assert.Empty(table.Description.Warnings);
    }

    [Fact]
    public void A_pattern_picks_one_block() => Assert.Equal(
        (8, 10, 0.2357, 0.2023, "refl_740"), Reading(Read("three_blocks.csv", new() { Only = "refl_*" })));

    [Fact]
    public void Wafer_sites_are_pivoted() => Assert.Equal(
        (12, 5, 492.76, 497.38, "C"),
        Reading(Read("wafer_long.csv", new() { RowKey = "lot,wafer", ColumnKey = "site", Value = "thickness" })));

    [Fact]
    public void A_Raman_map_without_a_header_is_pivoted() => Assert.Equal(
        (6, 20, 205, 189, "620.0"),
        Reading(Read("raman_long.txt", new() { RowKey = "v1", ColumnKey = "v2", Value = "v3" })));

    [Fact]
    public void Real_etch_depths_are_recognised_as_long_and_pivoted_without_the_wafer_that_has_no_key()
    {
        string path = Prerequisites.Shared("file-cases/real/Si_Oxide_etch_9_points.csv");
        var options = new ReadOptions { RowKey = "experiment_key", ColumnKey = "loc_id", Value = "si_etch" };

        Assert.Contains(
            "ColumnKey = \"loc_id\", ReadOptions.Value = \"si_etch\", ReadOptions.Missing = DropRows.",
            Assert.Single(Table.Read(path).Description.Warnings).Message);
        Assert.Contains("missing value", Assert.Throws<InputException>(() => Table.Read(path, options)).Message);
        Assert.Equal(
            (75, 9, 40.351, 41.981, "F10"),
            Reading(Table.Read(path, options with { Missing = MissingPolicy.DropRows })));
    }

    [Fact]
    public void Replicates_keep_the_id_of_their_sample()
    {
        Table table = Read("replicates.csv", new() { Id = "sample_id" });

        Assert.Equal((27, 14), (table.Rows, table.Columns));
        Assert.All(Enumerable.Range(0, 27), row => Assert.Equal([$"{1 + (row % 9)}"], table.Labels.Ids(row)));
    }

    [Fact]
    public void Columns_that_are_mostly_gaps_go_before_the_rows_do()
    {
        Table table = Read("gaps_everywhere.csv", new() { MaxMissing = 50, Missing = MissingPolicy.DropRows });

        Assert.Equal((16, 4), (table.Rows, table.Columns));
        Assert.Contains("Left out 4 rows with 4 missing values", table.Notes());
    }

    [Theory]
    [InlineData("uncached-formulas.xlsx", "row 2, column \"d\" is a formula without a saved result")]
    [InlineData("axes_shifted", "ReadOptions.Resample = true")]
    public void What_cannot_be_read_rightly_is_refused(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(file, new())).Message);

    private static Table Read(string file, ReadOptions options) => Table.Read(Fixture($"tables/{file}"), options);

    private static (int, int, double, double, string) Reading(Table table) =>
        (table.Rows, table.Columns, table.Values.Span[0], table.Values.Span[^1], table.Names[0]);
}
