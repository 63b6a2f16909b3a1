using System.Text;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

public class DialectTests
{
    private const string Expected = "a b / 1.5 -2 / 1234.25 4";

    [Theory]
    [InlineData("a,b\n1.5,-2\n1234.25,4\n")]
    [InlineData("a,b\r\n1.5,-2\r\n1234.25,4")]
    [InlineData("a,b\r1.5,-2\r1234.25,4\r")]
    [InlineData("a,b\r\r\n1.5,-2\n\r1234.25,4\r\n\u001A")]
    [InlineData("\uFEFFa;b\n1,5;-2\n1234,25;4\n")]
    [InlineData("a\tb\n1,5\t-2\n1234,25\t4\n")]
    [InlineData("a|b\n1.5|-2\n1234.25|4\n")]
    [InlineData("  a      b\n  1.5   -2  \n1234.25 \t4\n")]
    [InlineData("a b\n1,5 -2\n1234,25 4\n")]
    [InlineData("a , b\n 1.5 , -2 \n1234.25,\t4\0\0\n\0\0\0")]
    [InlineData("\"a\",\"b\"\n\"1.5\",\"-2\"\n\"1234.25\",\"4\"\n")]
    [InlineData("a,b\n\"1,5\",-2\n\"1234,25\",4\n")]
    [InlineData("a,b\n1.5,-2\n\"1,234.25\",4\n")]
    [InlineData("a;b\n1,5;-2\n1.234,25;4\n")]
    [InlineData("a;b\n1,5;−2\n1\u00A0234,25;4\n")]
    [InlineData("a;b\n1.5;-2\n1'234.25;4\n")]
    [InlineData("a,b\n+1.5E+000,-2.\n1.23425D+03,.4e1\n")]
    [InlineData("sep=;\na;b\n1.5;-2\n1234.25;4\n")]
    [InlineData("a,b,,\n1.5,-2,,\n,,,\n1234.25,4,,\n,,,\n")]
    [InlineData("a,b\n1.5,-2,\n1234.25,4,\n")]
    [InlineData(",a,,b\n,1.5,,-2\n,1234.25,,4\n")]
    [InlineData("Run 7\nOperator: 5\" wafers\n\na,b\n1.5,-2\n1234.25,4\n\nEnd of report\n")]
    [InlineData("Run 7,\n,\na,b\n1.5,-2\n1234.25,4\nChecked by me,\n")]
    [InlineData("Gain,5\nUser,bob\nPixels,2\na,b\n1.5,-2\n1234.25,4\n")]
    [InlineData("a,b\n[mV],[°C]\n1.5,-2\n1234.25,4\n")]
    [InlineData("a,b\n-,-\n1.5,-2\n1234.25,4\n")]
    [InlineData("a,b\nmV,degC\n1.5,-2\n1234.25,4\n")]
    [InlineData("a    b\n---- ----\n1.5 -2\n1234.25 4\n")]
    [InlineData("# made today\na,b\n1.5,-2\n# 7,8\n1234.25,4\n# done\n")]
    [InlineData("# a b\n1.5 -2\n1234.25 4\n")]
    [InlineData("a,b\n1.5,-2\na,b\n1234.25,4\n")]
    [InlineData("a,b\n1.5,-2\n1234.25,4\nTotal,2\n")]
    [InlineData("day,a,b\n2024-01-01,1.5,-2\n2024-01-02,1234.25,4\nMean,617.9,1\n")]
    [InlineData("a,note,b\n1.5,\"one, \"\"two\"\"\nthree\",-2\n1234.25,5\" wafer,4\n")]
    [InlineData("lot,a,b\n#1,1.5,-2\n#2,1234.25,4\n")]
    [InlineData("a,b\n\"1\",1.5,-2\n\"2\",1234.25,4\n")]
    [InlineData("a b\nx 1.5 -2\ny 1234.25 4\n")]
    [InlineData("#,a,b\n1,1.5,-2\n2,1234.25,4\n")]
    public void One_table_reads_the_same_however_it_is_saved(string text) =>
        Assert.Equal(Expected, Read(text).Picture());

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void The_encoding_is_found(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("°C;µm\r\n1,5;2\r\n3;4\r\n")];

        Assert.Equal("°C µm / 1.5 2 / 3 4", Read(bytes).Picture());
    }

    [Fact]
    public void A_code_page_is_a_noted_guess_that_can_be_overridden()
    {
        byte[] bytes = [0xF2, 0xEE, 0xEA, .. ",b\n1,2\n"u8];

        Assert.Contains("ReadOptions.Encoding", Read(bytes).Notes());
        Assert.Equal("ток", Read(bytes, new() { Encoding = "windows-1251" }).Names[0]);
        Assert.Contains("\"klingon\" is unknown", Refusal(bytes, new() { Encoding = "klingon" }));
    }

    [Theory]
    [InlineData("a\tb\n1,234\t12\n2,500\t999\n")]
    [InlineData("a;b\n1.234;12\n2.500;999\n")]
    [InlineData("a,b\n\"1,234\",12\n\"2,500\",999\n")]
    public void A_mark_that_reads_both_ways_needs_the_flag(string text)
    {
        Assert.Contains("ReadOptions.DecimalMark", Refusal(text));
        double[] readings = [.. ".,".Select(mark => Read(text, new() { DecimalMark = mark }).View[0, 0]).Order()];
        Assert.Equal([1.234, 1234], readings);
    }

    [Theory]
    [InlineData("a\n1,5\n2,25\n3\n", "a / 1.5 / 2.25 / 3")]
    [InlineData("1,5\n2,05\n", "v1 / 1.5 / 2.05")]
    [InlineData("a,b\n1,5\n2,25\n", "a b / 1 5 / 2 25")]
    [InlineData("7,5\n2,25\n", "v1 v2 / 7 5 / 2 25")]
    [InlineData("flow rate\n1.5\n-2\n", "flow rate / 1.5 / -2")]
    public void One_column_with_decimal_commas_is_told_from_two(string text, string expected) =>
        Assert.Equal(expected, Read(text).Picture());

    [Fact]
    public void The_separator_and_the_edges_of_the_table_can_be_given()
    {
        var options = new ReadOptions { Separator = ':', SkipLines = 1, SkipFooter = 1 };

        Assert.Equal("a b / 1 2 / 4 3", Read("9:9\na:b\n1:2\n4:3\n8:8\n\n", options).Picture());
    }

    [Fact]
    public void Lines_and_quotes_may_straddle_any_buffer_on_any_number_of_threads()
    {
        const int Rows = 40_000;
        string text = "note,a,b\r\n"
            + string.Concat(Enumerable.Range(0, Rows).Select(i => $"\"x\r\ny\",{i % 7},{-i}\r\n"));
        double[] expected = [.. Enumerable.Range(0, Rows).SelectMany(i => new double[] { i % 7, -i })];

        Assert.Equal(expected, Read(text, new() { Threads = 1 }).Values.ToArray());
        Assert.Equal(expected, Read(text, new() { Threads = 3 }).Values.ToArray());
        Assert.Equal(expected, ReadPipe(Gzip(Encoding.UTF8.GetBytes(text))).Values.ToArray());
        Assert.Contains($"line {(2 * Rows) + 2}, column \"b\"", Refusal(text + "z,1,oops\r\nz,oops,1\r\n"));
    }
}
