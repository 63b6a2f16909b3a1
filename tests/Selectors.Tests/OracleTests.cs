using System.Text.Json;
using VarSel.Kernels;

namespace VarSel.Tests;

public sealed class OracleTests
{
    public static TheoryData<string, string, bool> RealCases => InBothForms(Expected.RealEntries);

    public static TheoryData<string, string, bool> HardCases => InBothForms(Expected.HardEntries);

    public static TheoryData<string> HardNames => [.. Samples.HardCaseNames];

    [Theory]
    [MemberData(nameof(RealCases))]
    public void Matches_the_oracle_on_real_data(string name, string method, bool wide)
    {
        var expected = Expected.Real(name, method);
        expected.AssertMatches(Selector.Select(expected.Data, expected.Options with { UsesWideForm = wide }));
    }

    [Fact]
    public void No_entry_of_the_oracle_goes_untested()
    {
        using JsonDocument document = JsonDocument.Parse(File.ReadAllText(Prerequisites.Shared("data/expected.json")));
        var entries =
            from set in document.RootElement.EnumerateObject()
            from entry in set.Value.EnumerateObject()
            select (set.Name, entry.Name);
        Assert.Equal(entries.Order(), Expected.RealEntries.Order());
    }

    [Theory]
    [MemberData(nameof(HardCases))]
    public void Matches_the_oracle_on_hard_cases_at_every_vector_width(string name, string method, bool wide)
    {
        var expected = Expected.Hard(name, method);
        foreach (int bits in (int[])[512, 256, 128, 64])
        {
            var backend = new SimdBackend(SimdKernels.ForWidth(bits));
            expected.AssertMatches(
                Selector.Select(expected.Data, expected.Options with { UsesWideForm = wide, Backend = backend }));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_call_too_close_for_the_gram_matrix_is_settled_on_the_rows_in_any_order(bool wide)
    {
        // The runner-up for the last pick scores 5e-6 less, with 1.6e-10 of its column left.
        var expected = Expected.Hard("smooth-peaks", "fsca");
        for (int seed = 0; seed < 100; seed++)
        {
            int[] order = [.. Enumerable.Range(0, expected.Data.GetLength(0))];
            new Random(seed).Shuffle(order);
            double[,] shuffled = expected.Data.Rows(order);
            expected.AssertMatches(Selector.Select(shuffled, expected.Options with { UsesWideForm = wide }));
        }
    }

    [Theory]
    [MemberData(nameof(HardNames))]
    public void No_method_picks_a_repeated_constant_or_dependent_column(string name)
    {
        double[,] data = Samples.HardCase(name);
        var textbook = new Textbook(data);
        int count = Expected.Hard(name, "fsca").Options.Count!.Value + 6;
        var cases =
            from method in Enum.GetValues<SelectionMethod>()
            from wide in (bool[])[false, true]
            from refine in (bool[])[false, true]
            select new SelectionOptions
            {
                Method = method,
                Count = count,
                UsesWideForm = wide,
                Refine = refine,
                TimeLimit = TimeSpan.FromMilliseconds(20),
            };
        foreach (SelectionOptions options in cases)
        {
            Selection selection = Selector.Select(data, options);
            Assert.Distinct(selection.Indices);
            Assert.All(selection.VarianceExplained, explained => Assert.InRange(explained, 0, 100));
            Assert.Equal(textbook.VarianceExplained(selection.Indices), selection.VarianceExplained[^1], 1e-7);

            // The last pick was made against all the others, unless a later swap changed them.
            double left = textbook.Unexplained(selection.Indices.SkipLast(1))[selection.Indices[^1]];
            bool isSwapped = options.Refine || options.Method == SelectionMethod.Optimal;
            Assert.True(left > (isSwapped ? 1e-14 : 0.99e-10), $"{options.Method} picked a column with {left} left.");
        }
    }

    [Theory]
    [MemberData(nameof(HardNames))]
    public void The_rival_methods_keep_the_accuracy_contract_on_hard_cases(string name)
    {
        var expected = Expected.Hard(name, "fsca");
        var textbook = new Textbook(expected.Data);
        var cases =
            from method in Expected.GreedyMethods.Skip(2)
            from wide in (bool[])[false, true]
            select expected.Options with { Method = method, UsesWideForm = wide };

        // Where the first component is not unique, neither is the pick of PFS.
        foreach (SelectionOptions options in cases.Where(
            o => o.Method != SelectionMethod.Pfs || textbook.X.RowCount > 4))
        {
            textbook.AssertGreedy(Selector.Select(expected.Data, options), options);
        }
    }

    [Theory]
    [MemberData(nameof(RealAndHard))]
    public void Streamed_and_merged_moments_give_the_oracles_picks(string name, string method, bool isReal)
    {
        Expected expected = isReal ? Expected.Real(name, method) : Expected.Hard(name, method);
        var rows = new MatrixView(expected.Data);
        int[] cuts = [0, 1, rows.Rows / 3, rows.Rows - 1, rows.Rows];
        using Moments streamed = new(rows.Columns), merged = new(rows.Columns), part = new(rows.Columns);
        for (int i = 0; i < 4; i++)
        {
            int shuffled = (i * 3 + 2) % 4;
            streamed.Add(rows.SliceRows(cuts[i], cuts[i + 1] - cuts[i]));
            part.Clear();
            part.Add(rows.SliceRows(cuts[shuffled], cuts[shuffled + 1] - cuts[shuffled]));
            merged.Merge(part);
        }

        expected.AssertMatches(Selector.Select(streamed, expected.Options));
        expected.AssertMatches(Selector.Select(merged, expected.Options));
    }

    public static TheoryData<string, string, bool> RealAndHard() =>
    [
        .. Expected.RealEntries.Where(entry => entry.Method == "fsca").Select(
            entry => (entry.Name, entry.Method, true)),
        .. Expected.HardEntries.Select(entry => (entry.Name, entry.Method, false)),
    ];

    private static TheoryData<string, string, bool> InBothForms(IEnumerable<(string Name, string Method)> entries) =>
        [.. from entry in entries from wide in (bool[])[false, true] select (entry.Name, entry.Method, wide)];
}
