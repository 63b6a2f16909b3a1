namespace VarSel.Bench;

/// <summary>How time grows with the problem, and what the lazy search saves once the Gram matrix is there.</summary>
internal static class ScalingReport
{
    public static void Write() => Report.Write("scaling", "Scaling, and the lazy search", "", Scaling(), AfterGram());

    private static Section Scaling()
    {
        var section = new Section(
            "Scaling",
            "One call on simulated spectra; the median of 3 samples. Each group changes one of rows, variables, " +
            "picks and threads.",
            "m", "v", "k", "Threads", "fsca ms", "lazy-fsca ms");
        int cores = Environment.ProcessorCount;
        (int Rows, int Columns, int Count, int Threads)[] jobs =
        [
            .. ((int[])[1000, 2000, 4000, 8000, 16_000]).Select(rows => (rows, 2046, 20, cores)),
            .. ((int[])[256, 512, 1024, 2048, 4096]).Select(columns => (2194, columns, 20, cores)),
            .. ((int[])[5, 20, 50, 200]).Select(count => (2194, 2046, count, cores)),
            .. Enumerable.Range(0, 11).Select(power => Math.Min(1 << power, cores)).Distinct()
                .Select(threads => (2194, 2046, 20, threads)),
        ];
        foreach ((int rows, int columns, int count, int threads) in jobs)
        {
            Table table = Sample.Spectra(rows, columns).Load()!;
            section.Add(rows, columns, count, threads, Milliseconds(false), Milliseconds(true));

            double Milliseconds(bool lazy) =>
                1e3 * Timing.Median(
                    () => Selector.Select(table.View, new() { Count = count, Threads = threads, Lazy = lazy }), 3);
        }

        return section;
    }

    private static Section AfterGram()
    {
        var section = new Section(
            "Lazy against eager, from ready moments",
            "The search alone, without the Gram product; of 3 pairs, the one with the median ratio. Scores are " +
            "those that the search asked for.",
            "Data", "Method", "k", "Eager ms", "Lazy ms", "Lazy speed-up", "Eager scores", "Lazy scores");
        Sample[] samples = [Sample.Random(), Sample.Sim2(2194, 2046), Sample.Spectra(), Sample.OesTorch];
        (SelectionMethod, int)[] jobs =
            [(SelectionMethod.Fsca, 20), (SelectionMethod.Fsca, 200), (SelectionMethod.Ufs, 200)];
        foreach (Sample sample in samples)
        {
            if (sample.Load() is not { } table)
            {
                continue;
            }

            using var moments = new Moments(table.Columns);
            moments.Add(table.View);
            foreach ((SelectionMethod method, int count) in jobs)
            {
                var result = Result.Of(
                    "", "", null, Timing.Pairs(() => Select(false), () => Select(true), 3, pauses: false));
                section.Add(
                    $"{sample}", method.ToName(), count, 1e3 * result.Seconds, 1e3 * result.ReferenceSeconds,
                    result.Figure,
                    Select(false).ScoresEvaluated, Select(true).ScoresEvaluated);

                Selection Select(bool lazy) =>
                    Selector.Select(moments, new() { Method = method, Count = count, Lazy = lazy });
            }
        }

        return section;
    }
}
