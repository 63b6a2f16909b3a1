using System.Text.Json;

namespace VarSel.Tests;

/// <summary>The picks and variance curve that the NumPy oracle gave for one data set and method.</summary>
internal sealed class Expected
{
    /// <summary>The accuracy contract's limit on the variance explained, in percentage points.</summary>
    public const double VarianceTolerance = 1e-7;

    private readonly int[] indices;
    private readonly double[] curve;

    private Expected(string path, string name, string method, double[,] data)
    {
        using JsonDocument document = JsonDocument.Parse(File.ReadAllText(path));
        JsonElement set = document.RootElement.GetProperty(name), entry = set.GetProperty(method);
        indices = entry.GetProperty("indices").Deserialize<int[]>()!;
        curve = entry.GetProperty("varianceExplained").Deserialize<double[]>()!;
        Data = data;
        Options = new()
        {
            Method = Enum.GetValues<SelectionMethod>().Single(known => known.ToName() == method.Split(' ')[0]),
            Refine = method.EndsWith("--refine", StringComparison.Ordinal),
            Count = set.TryGetProperty("k", out JsonElement k) ? k.GetInt32() : indices.Length,
        };
    }

    public static IEnumerable<SelectionMethod> GreedyMethods =>
        Enum.GetValues<SelectionMethod>().Where(method => method != SelectionMethod.Optimal);

    /// <summary>
    /// Every entry for the real data, listed here so that each skips visibly when the data is absent.
    /// </summary>
    public static IEnumerable<(string Name, string Method)> RealEntries =>
        from name in (string[])["pitprops", "music", "gases", "arrhythmia", "corn", "oes-torch"]
        from method in (string[])["fsca", "lazy-fsca", "fos-mod", "pfs", "itfs", "fsfp-fsca", "ufs", "fsca --refine"]
        where (name, method) != ("oes-torch", "fsca --refine")
        select (name, method);

    public static IEnumerable<(string Name, string Method)> HardEntries =>
        from name in Samples.HardCaseNames from method in (string[])["fsca", "lazy-fsca"] select (name, method);

    public double[,] Data { get; }

    public SelectionOptions Options { get; }

    public static Expected Real(string name, string method) =>
        new(Prerequisites.Shared("data/expected.json"), name, method, Samples.Real(name));

    public static Expected Hard(string name, string method) =>
        new(Path.Combine(Samples.HardCaseFolder, "expected.json"), name, method, Samples.HardCase(name));

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);

    /// <summary>Holds a selection to the accuracy contract.</summary>
    public void AssertMatches(Selection selection) =>
        AssertMatches(selection.Indices, selection.VarianceExplained, selection.StopReason);

    public void AssertMatches(IReadOnlyList<int> picks, IReadOnlyList<double> varianceExplained, StopReason reason)
    {
        // ITFS's scores are good to 1e-5, so which of several identical columns it takes is open.
        bool allowsTwins = Options.Method == SelectionMethod.Itfs;
        Assert.Equal(indices, picks, (a, b) => a == b || (allowsTwins && AreIdentical(a, b)));
        AssertClose(curve, varianceExplained, VarianceTolerance);
        Assert.Equal(indices.Length < Options.Count ? StopReason.Exhausted : StopReason.Count, reason);
    }

    /// <summary>The same from moments, which may leave the oracle's picks at a contest too close for them.</summary>
    public void AssertMatchesFromMoments(Selection selection)
    {
        int agreed = indices.AsSpan().CommonPrefixLength([.. selection.Indices]);
        if (agreed == Math.Min(indices.Length, selection.Indices.Count))
        {
            AssertMatches(selection);
            return;
        }

        var textbook = new Textbook(Data, Options.Standardize);
        Assert.True(
            textbook.IsTooCloseForMoments(indices[..agreed], indices[agreed], selection.Indices[agreed]),
            $"Pick {agreed} is {selection.Indices[agreed]}, not {indices[agreed]}.");
        AssertClose(textbook.Curve(selection.Indices), selection.VarianceExplained, VarianceTolerance);
    }

    private bool AreIdentical(int a, int b) =>
        Enumerable.Range(0, Data.GetLength(0)).All(i => Data[i, a] == Data[i, b]);
}
