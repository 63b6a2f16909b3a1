namespace VarSel.Bench;

/// <summary>The Python package's <c>fit</c>, against the same work in C# and against what a Python user has.</summary>
internal static class PythonReport
{
    private const int Count = 20;
    private const int Pairs = 15;
    private const int FewPairs = 5;

    public static void Write()
    {
        string python = PythonWorker.Prepare();
        Sample sample = Sample.OesTorch.Load() is null ? Sample.Spectra() : Sample.OesTorch;
        Table table = sample.Load()!;
        string array = Checkout.PathOf("artifacts", "bench-python.npy");
        using (var writer = TableWriter.Create(array, table.Names))
        {
            writer.Write(table.Values.Span);
            writer.Commit();
        }

        var section = new Section(
            "Targets",
            $"{sample}, k = {Count}, all cores. `fit` selects and fits a model, as does the warm C# call, through " +
            $"one `Analysis`. Of {Pairs} pairs of neighbouring calls, each after a pause, the one with the median " +
            $"ratio is shown; of {FewPairs} for the other libraries and for the first call, which has a new process " +
            "each time. The other libraries answer other questions, and XᵀX and QR do not centre.",
            Result.Headings);
        using var worker = new PythonWorker(python, array, Count);
        Func<double> warm = () => Timing.Seconds(SelectAndFit), fit = () => worker.Seconds("fit");

        Compare(section, "fit", fit, "C#", warm, Pairs, 1.15);
        Compare(section, "fit, first call", FirstCall, "C#", warm, FewPairs, 2);
        Compare(section, "fit", fit, "C# selecting only", () => Timing.Seconds(SelectOnly), Pairs, null);
        foreach (string call in (string[])
            ["fit, Fortran order", "fit, float32", "NumPy's XᵀX", "SciPy's pivoted QR", "scikit-learn's PCA"])
        {
            Compare(section, call, () => worker.Seconds(call), "fit", fit, FewPairs, null);
        }

        Report.Write("python", "The Python package against its targets", "", section);

        void SelectOnly() => Selector.Select(table.View, new() { Count = Count });

        void SelectAndFit()
        {
            using var analysis = new Analysis(table.View);
            analysis.Fit(analysis.Select(new() { Count = Count }).Indices);
        }

        double FirstCall()
        {
            using var fresh = new PythonWorker(python, array, Count);
            return fresh.Seconds("fit");
        }
    }

    private static void Compare(
        Section section, string name, Func<double> subject, string unit, Func<double> reference, int pairs,
        double? target)
    {
        // The first pair warms both sides up.
        (double Subject, double Reference)[] times =
            Enumerable.Range(0, 1 + Trial.Samples(pairs))
                .Select(_ => (AfterPause(subject), AfterPause(reference))).ToArray()[1..];
        section.Add(Result.Of(name, unit, target, times).Cells);
    }

    /// <summary>OpenBLAS's threads spin for a while after a call, and would slow whatever came next.</summary>
    private static double AfterPause(Func<double> seconds)
    {
        Thread.Sleep(100);
        return seconds();
    }
}
