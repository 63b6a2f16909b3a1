using System.Text;
using VarSel.Data;
using static VarSel.Tests.Samples;

namespace VarSel.Tests;

/// <summary>Whatever happens to a header, a footer or a key, reading ends in a sound table or a clear error.</summary>
public class TableMutationTests
{
    private const int Trials = 700;

    private static readonly string[] Splices =
        [",", ";", "\t", " ", "\n", "\r", "\"", "#", "%", "\0", "1", "-", "", "", "Std", "\nMean,", "meta", "nm", "=?"];

    private static readonly ReadOptions[] Variations =
    [
        new(),
        new() { RowKey = "w", ColumnKey = "s", Value = "x" },
        new() { RowKey = "w,file", ColumnKey = "s", Value = "x", Id = "s", Missing = MissingPolicy.Mean },
        new() { Id = "w", MaxMissing = 20, Missing = MissingPolicy.DropRows },
        new() { Only = "4*,x", Header = true },
        new() { Transpose = true, Id = "column" },
        new() { SkipLines = 1, Live = true },
        new() { Columns = ["x", "410"], AllowAbsentColumns = true, Ignore = "w" },
    ];

    public static TheoryData<string> Texts =>
    [
        "w,s,X,x\n" + Lines(12, i => $"{i / 4},p{i % 4},{i % 4 * 5},{Noise(i)}"),
        "w,400,410,420\nnm,700,690,680\nd,c,c,c\nclass\na,0.5,0.1,0.3\n#2,0.2,0.7,0.4\nb,0.8,0.3,0.1\n",
        "400\t410\t420\tw\nc\tc\tc\tc\n\t\t\tmeta\n0.5\t0.1\t0.3\t1\n0.2\t0.7\t0.4\t2\n",
        "w,In,,Out,\n,s,x,s,x\na,1,2,3,4\nStd,9,1,7,2\nb,5,30,1,6\n,15,33,11,12\nMean,5,11,3.7,4\n",
        "#w s x\n#m/s m/s K\n1 2 3\n1 5 4\n2 2 0\n2 5 8\n",
    ];

    [Theory]
    [MemberData(nameof(Texts))]
    public void Mutated_tables_give_finite_numbers_with_a_label_each_or_a_clear_error(string original)
    {
        var random = new Random(original.Length);
        int tables = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            string text = Enumerable.Range(0, random.Next(1, 4)).Aggregate(original, (sofar, _) => Edit(sofar, random));
            ReadOptions options = Variations[trial % Variations.Length];
            Exception? error = Record.Exception(() =>
            {
                byte[] bytes = Encoding.UTF8.GetBytes(text);
                Table table = options.Live ? ReadPipe(bytes, options) : Read(bytes, options);
                Assert.True(table.Rows > 0 && table.Values.ToArray().All(double.IsFinite));
                Assert.Equal(table.Rows, table.Labels.Count);
                tables++;
            });
            Assert.True(error is null or InputException, $"Variation {trial % Variations.Length}, {text}: {error}");
        }

        Assert.InRange(tables, Trials / 20, Trials - 1);
    }

    private static string Edit(string text, Random random)
    {
        if (random.Next(4) == 0)
        {
            // Whole lines are lost, repeated or moved.
            List<string> lines = [.. text.Split('\n')];
            lines[random.Next(lines.Count)] = lines[random.Next(lines.Count)];
            return string.Join('\n', lines.Take(random.Next(1, 2 * lines.Count)));
        }

        int at = random.Next(text.Length + 1);
        return text[..at] + Splices[random.Next(Splices.Length)] + text[Math.Min(text.Length, at + random.Next(4))..];
    }
}
