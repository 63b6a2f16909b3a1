using System.Text;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

/// <summary>Whatever happens to a file, reading it ends in a table of finite numbers or in an InputException.</summary>
public class MutationTests
{
    private static readonly ReadOptions[] Variations =
    [
        new(),
        new() { Missing = MissingPolicy.Mean },
        new() { Missing = MissingPolicy.DropRows, Transpose = true },
        new() { Header = true, SkipLines = 1 },
        new() { Header = false, SkipFooter = 1, Missing = MissingPolicy.DropColumns },
        new() { Columns = ["b", "a"] },
        new() { Ignore = "a", DecimalMark = ',' },
    ];

    public static TheoryData<string> Texts =>
    [
        "a,b\n1,2\n3,4\n",
        "Run 7\r\nDate;a;b;;\r\n;mV;K;;\r\n1/2/2024;1,5;1.234,5;;\r\n2/2/2024;NA;-2e3;;\r\nEnd\r\n",
        "\"a\",\"b\"\n\"1\",1.5,\"2\"\n\"2\",3,\"4\"\n# done\n",
        "Pixels: 20\n>>>Begin<<<\n" + Lines(20, i => $"{400 + (0.5 * i)}\t{Noise(i)}") + ">>>End<<<\n",
        "# 400 410 420\n0.1 0.5 0.2\n0.3 0.2 0.4\n",
        "wl,a,wl,b\n400,1,400,2\n410,3,410,4\n420,5,420,6\n",
    ];

    [Theory]
    [MemberData(nameof(Texts))]
    public void Mutated_text_gives_a_table_or_a_clear_error(string text) =>
        Mutate(Encoding.UTF8.GetBytes(text), 1500, [.. ",;\t \n\r\"#.-e019a'\0"u8], Variations);

    [Theory]
    [InlineData("f4.npy", 1500)]
    [InlineData("fortran.npy", 1500)]
    [InlineData("plain.mat", 2000)]
    [InlineData("compressed.mat", 1000)]
    [InlineData("hdf.mat", 500)]
    [InlineData("report.xlsx", 150)]
    [InlineData("arrow.parquet", 300)]
    public void Mutated_binary_files_give_a_table_or_a_clear_error(string name, int trials) =>
        Mutate(File.ReadAllBytes(Fixture(name)), trials, [0, 1, 2, 14, 15, 0x7F, 0xFF, (byte)'9'], Variations[..3]);

    [Fact]
    public void Mutated_gzip_gives_the_same_table_or_a_clear_error()
    {
        byte[] packed = Gzip([.. "a,b\n1,2\n4,3\n"u8]);

        Assert.All(Mutate(packed, 1000, [0, 0xFF], [new()]), table => Assert.Equal("a b / 1 2 / 4 3", table.Picture()));
    }

    private static List<Table> Mutate(byte[] original, int trials, byte[] telling, ReadOptions[] variations)
    {
        var random = new Random(original.Length);
        List<Table> tables = [];
        for (int trial = 0; trial < trials; trial++)
        {
            List<byte> bytes = [.. original];
            for (int edits = random.Next(1, 4); edits > 0 && bytes.Count > 0; edits--)
            {
                byte value = random.Next(4) == 0 ? (byte)random.Next(256) : telling[random.Next(telling.Length)];
                Edit(bytes, random, value);
            }

            ReadOptions options = variations[trial % variations.Length];
            Exception? error = Record.Exception(() => tables.Add(Read([.. bytes], options)));
            if (error is not (null or InputException))
            {
                Assert.Fail($"{options}, bytes {Convert.ToHexString([.. bytes])}: {error}");
            }
        }

        Assert.InRange(tables.Count, 1, trials - 1);
        Assert.All(tables, table => Assert.True(table.Rows > 0 && table.Values.ToArray().All(double.IsFinite)));
        return tables;
    }

    private static void Edit(List<byte> bytes, Random random, byte value)
    {
        int at = random.Next(bytes.Count);
        switch (random.Next(8))
        {
            case 0: bytes.RemoveRange(at, bytes.Count - at); break;
            case 1: bytes.RemoveRange(at, Math.Min(random.Next(1, 9), bytes.Count - at)); break;
            case 2: bytes.Insert(at, value); break;
            default: bytes[at] = value; break;
        }
    }
}
