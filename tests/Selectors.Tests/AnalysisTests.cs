using VarSel.Kernels;
using VarSel.Selectors;

namespace VarSel.Tests;

public class AnalysisTests
{
    private static readonly double[,] Rows = Samples.Correlated(60, 24, seed: 1);

    [Fact]
    public void Every_question_shares_one_Gram_product_and_answers_as_the_static_calls_do()
    {
        var backend = new CountingBackend();
        var options = new SelectionOptions { Count = 4, Standardize = true };
        using var analysis = new Analysis(Rows, new() { Standardize = true, Backend = backend });

        Selection selection = analysis.Select(new() { Count = 4 });
        SubsetMetrics metrics = analysis.Evaluate(selection.Indices);
        Model model = analysis.Fit(selection.Indices);
        Comparison comparison = analysis.Compare(new() { Count = 4 });
        IReadOnlyList<double> bound = analysis.PcaBound(4);

        Assert.Equal(1, backend.Products);
        new Textbook(Rows, true).AssertGreedy(selection, options);
        Assert.Equal(Metrics.Evaluate(Rows, selection.Indices, options).MutualInformation, metrics.MutualInformation);
        Assert.Equal(selection.VarianceExplained[^1], model.VarianceExplained, 1e-12);
        Assert.Equal(selection.Indices, comparison.Methods[0].Selection.Indices);
        Assert.Equal(Metrics.PcaBound(Rows, 4, options), bound);
    }

    [Fact]
    public void The_variance_of_a_small_subset_and_its_decomposition_need_no_Gram_product()
    {
        var backend = new CountingBackend();
        using var analysis = new Analysis(Rows, new() { Backend = backend });

        IReadOnlyList<double> curve = analysis.VarianceExplained([3, 9, 1]);
        analysis.Decompose([3, 9, 1]);

        Assert.Equal(0, backend.Products);
        Expected.AssertClose(new Textbook(Rows).Curve([3, 9, 1]), curve, 1e-10);
    }

    [Fact]
    public void A_question_cannot_quietly_contradict_its_analysis()
    {
        InputException error = Assert.Throws<InputException>(() =>
        {
            using var analysis = new Analysis(Rows);
            analysis.Select(new() { Standardize = true });
        });

        Assert.Contains("Standardize", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Moments_that_changed_under_an_analysis_are_refused() => Assert.Throws<InvalidOperationException>(() =>
    {
        using var moments = new Moments(24);
        moments.Add(new MatrixView(Rows));
        using var analysis = new Analysis(moments);
        moments.Add(new MatrixView(Rows));
        analysis.Select();
    });

    [Fact]
    public void A_disposed_analysis_answers_nothing() => Assert.Throws<ObjectDisposedException>(() =>
    {
        var analysis = new Analysis(Rows);
        analysis.Dispose();
        analysis.Select();
    });

    [Fact]
    public void Disposing_a_selector_during_a_call_lets_the_call_finish()
    {
        var backend = new CountingBackend();
        var options = new SelectionOptions { Count = 5, Backend = backend };
        var selector = new Selector(options);
        backend.OnProduct = () =>
        {
            Assert.Throws<InvalidOperationException>(() => selector.Select(Rows, new int[5], new double[5]));
            selector.Dispose();
        };

        Assert.Equal(5, selector.Select(Rows, new int[5], new double[5]));

        new Textbook(Rows).AssertGreedy(selector.ToSelection(), options);
        Assert.Throws<ObjectDisposedException>(() => selector.Select(Rows, new int[5], new double[5]));
    }

    [Fact]
    public void Many_threads_can_copy_out_one_finished_selection()
    {
        using var selector = new Selector(new() { Count = 3 });
        int[] picks = new int[3];
        selector.Select(Rows, picks, new double[3]);

        Parallel.For(0, 20_000, _ => Assert.Equal(picks, selector.ToSelection().Indices));
    }

    [Fact]
    public void Every_method_is_in_the_table_once() =>
        Assert.Equal(Enum.GetValues<SelectionMethod>(), Method.All.Select(method => method.Id));

    [Fact]
    public void Refinement_reports_each_pick_of_each_pass()
    {
        List<SelectionProgress> reports = [];

        Selection refined = Selector.Select(
            Rows, new() { Method = SelectionMethod.Ufs, Count = 4, Refine = true }, new Listener(reports.Add));

        SelectionProgress[] refining = [.. reports.Where(report => report.RefinementPass > 0)];
        Assert.Equal(
            refining.Select((_, i) => (1 + (i / 4), 1 + (i % 4))), refining.Select(r => (r.RefinementPass, r.Refined)));
        Assert.InRange(refining.Length, 8, 80);
        Assert.Equal(refined.VarianceExplained[^1], refining[^1].VarianceExplained, 1e-9);
    }

    [Fact]
    public void An_optimum_that_had_no_time_is_still_no_worse_than_the_best_method()
    {
        var options = new SelectionOptions
        {
            Method = SelectionMethod.Optimal,
            Count = 6,
            Refine = true,
            TimeLimit = TimeSpan.Zero,
        };

        Assert.All(Enumerable.Range(0, 5), seed =>
        {
            var comparison = Comparison.Run(Samples.Correlated(50, 40, seed, factors: 9), options);
            Assert.True(comparison.Optimum!.VarianceExplained[^1] >= comparison.Best.VarianceExplained[^1] - 1e-10);
        });
    }

    private sealed class Listener(Action<SelectionProgress> hear) : IProgress<SelectionProgress>
    {
        public void Report(SelectionProgress value) => hear(value);
    }

    private sealed class CountingBackend() : Backend("counting")
    {
        public int Products { get; private set; }

        public Action? OnProduct { get; set; }

        public override BackendStatus Probe() => new(true, "");

        internal override Device Open(Cpu cpu) => new CpuDevice(cpu, new Product(this, cpu));

        private sealed class Product(CountingBackend owner, Cpu cpu) : IGramProduct
        {
            public void AddGram(MatrixView rows, Centring centring, Matrix gram, bool overwrite)
            {
                owner.Products++;
                owner.OnProduct?.Invoke();
                cpu.Matrices.AddGram(rows, centring, gram, overwrite);
            }

            public void Dispose()
            {
            }
        }
    }
}
