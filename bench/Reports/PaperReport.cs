using static VarSel.SelectionMethod;

namespace VarSel.Bench;

/// <summary>
/// The two timing tables of Zocco, Maggipinto, Susto and McLoone, on simulated data of the same shapes.
/// </summary>
internal static class PaperReport
{
    private const int Samples = 3;
    private const string Baseline =
        "A speed-up is over textbook FSCA, which multiplies the explicit residual again at every step. It and the " +
        "textbook lazy search run on VarSel's own kernels and threads, and are checked to make VarSel's picks up to " +
        "k = 20. A time is the median of 3 samples, or one call if that takes over 0.4 s.";

    private static readonly SelectionMethod[] Rivals = [FsfpFsca, Pfs, Itfs, FosMod, Ufs];

    /// <summary>
    /// The paper's lazy speed-ups: random data then Simulated 2, a row for each k, a column for each shape.
    /// </summary>
    private static readonly double[,] SmallSpeedUps =
    {
        { 2.56, 2.95, 2.24, 1.79, 2.78, 3.97 }, { 2.18, 3.14, 3.06, 2.90, 3.88, 6.51 },
        { 2.60, 2.93, 3.85, 3.36, 4.80, 9.43 }, { 2.76, 3.18, 3.97, 3.95, 5.43, 11.49 },
        { 2.31, 2.93, 2.59, 1.90, 2.70, 3.78 }, { 2.36, 2.56, 2.99, 2.30, 3.44, 5.67 },
        { 2.21, 2.53, 2.76, 2.69, 3.73, 6.40 }, { 2.34, 2.54, 3.24, 2.86, 3.63, 5.38 },
    };

    /// <summary>
    /// The paper's speed-ups of lazy FSCA and the rivals at k = 5, 10 and 20, for each of its large sets.
    /// </summary>
    private static readonly (string Set, Sample StandIn, double[][] SpeedUps)[] LargeSets =
    [
        ("WaferIPCM", Sample.Sim2(7164, 152),
        [
            [1.44, 1 / 53.0, 1.10, 1 / 121.9, 1 / 22.5, 1.069], [1.82, 1 / 65.5, 1.043, 1 / 129.2, 1 / 28.9, 1 / 1.8],
            [2.93, 1 / 66.9, 1 / 1.1, 1 / 112.7, 1 / 31.3, 1 / 3.5],
        ]),
        ("USPS", Sample.Sim2(9298, 256),
        [
            [2.09, 1 / 36.6, 1.33, 1 / 74.4, 1 / 13.0, 3.03], [2.57, 1 / 42.4, 1.14, 1 / 74.3, 1 / 15.2, 1.65],
            [3.41, 1 / 47.5, 1.05, 1 / 72.2, 1 / 16.5, 1 / 1.2],
        ]),
        ("YaleB", Sample.Sim2(2414, 1024),
        [
            [2.10, 1 / 53.0, 3.59, 1 / 165.5, 1 / 14.0, 15.21], [2.90, 1 / 58.7, 3.64, 1 / 169.6, 1 / 16.0, 9.89],
            [4.22, 1 / 62.8, 3.13, 1 / 168.7, 1 / 17.2, 5.79],
        ]),
        ("PlasmaEtch", Sample.Spectra(),
        [
            [1.29, 1 / 60.4, 29.12, 1 / 231.3, 1 / 10.1, 35.52], [1.79, 1 / 68.9, 23.66, 1 / 230.0, 1 / 11.4, 23.55],
            [2.35, 1 / 73.8, 15.93, 1 / 234.2, 1 / 12.2, 17.38],
        ]),
        ("Simulated 2", Sample.Sim2(2194, 2046),
        [
            [4.73, 1 / 60.2, 2.94, 1 / 224.1, 1 / 8.8, 26.90], [8.87, 1 / 67.3, 1.65, 1 / 215.7, 1 / 9.9, 28.33],
            [12.64, 1 / 73.3, 2.23, 1 / 222.2, 1 / 10.9, 18.02],
        ]),
        ("Random", Sample.Random(),
        [
            [4.82, 1 / 63.5, 1.99, 1 / 235.4, 1 / 10.3, 32.80], [9.23, 1 / 68.5, 1.84, 1 / 228.3, 1 / 10.7, 24.35],
            [17.01, 1 / 73.1, 1.85, 1 / 229.1, 1 / 11.2, 16.15],
        ]),
    ];

    public static void Write()
    {
        var chart = new TimeChart();
        Section small = SmallShapes(), large = LargeShapes(chart);
        chart.Save(Report.PathOf("paper.png"));
        Report.Write(
            "paper", "The paper's timing tables", "\n![Time against the number of picks](paper.png)\n", small, large);
    }

    private static Section SmallShapes()
    {
        var section = new Section(
            "Lazy against eager FSCA",
            Baseline,
            "Data", "k", "Textbook ms", "Paper's lazy", "Textbook lazy", "fsca", "lazy-fsca");
        int[] counts = [5, 10, 20, 50];
        for (int set = 0; set < 12; set++)
        {
            int rows = set % 6 < 3 ? 500 : 5000, columns = 100 << (set % 3);
            Sample sample = set < 6 ? Sample.Random(rows, columns) : Sample.Sim2(rows, columns);
            for (int i = 0; i < counts.Length; i++)
            {
                double[] times = Times(sample.Load()!, counts[i], [Fsca, LazyFsca]);
                double published = SmallSpeedUps[(set / 6 * 4) + i, set % 6];
                section.Add([$"{sample}", counts[i], 1e3 * times[0], published, .. SpeedUps(times)]);
            }
        }

        return section;
    }

    private static Section LargeShapes(TimeChart chart)
    {
        var section = new Section(
            "All methods on the larger shapes",
            Baseline + " The paper's rows are for its own data and MATLAB code, over its own FSCA.",
            ["Data", "k", "Textbook ms", "Textbook lazy", "fsca", "lazy-fsca", .. Rivals.Select(m => m.ToName())]);
        int[] counts = [5, 10, 20, 200];
        foreach ((string set, Sample standIn, double[][] published) in LargeSets)
        {
            Table table = standIn.Load()!;
            for (int i = 0; i < (set is "PlasmaEtch" or "Random" ? 4 : 3); i++)
            {
                double[] times = Times(table, counts[i], [Fsca, LazyFsca, .. Rivals]);
                section.Add([$"{standIn}", counts[i], 1e3 * times[0], .. SpeedUps(times)]);
                if (i < published.Length)
                {
                    section.Add(
                        [$"*paper, {set}*", counts[i], null, published[i][0], null, null, .. published[i][1..]]);
                }

                if (set == "PlasmaEtch")
                {
                    chart.Add(counts[i], times);
                }
            }
        }

        return section;
    }

    private static IEnumerable<object?> SpeedUps(double[] times) =>
        times[1..].Select(time => (object?)(times[0] / time));

    /// <summary>The seconds of textbook FSCA, of its lazy form, and of each method.</summary>
    private static double[] Times(Table table, int count, SelectionMethod[] methods)
    {
        Func<IEnumerable<int>>[] jobs =
        [
            () => TextbookFsca.Eager(table, count),
            () => TextbookFsca.Lazy(table, count),
            .. methods.Select<SelectionMethod, Func<IEnumerable<int>>>(
                method => () => Selector.Select(table.View, new() { Method = method, Count = count }).Indices),
        ];
        var picks = new IEnumerable<int>[jobs.Length];
        double[] times = [.. jobs.Select((job, i) => Timing.Median(() => picks[i] = job(), Samples))];
        bool agree = picks[0].Take(20).SequenceEqual(picks[2].Take(20))
            && picks[1].Take(20).SequenceEqual(picks[3].Take(20));
        return agree
            ? times
            : throw new InvalidOperationException("The textbook baseline and VarSel picked differently.");
    }
}
