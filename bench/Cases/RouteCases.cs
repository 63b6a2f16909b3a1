using static VarSel.SelectionMethod;

namespace VarSel.Bench;

/// <summary>FSCA on whichever route the engine chooses, and its lazy form against it.</summary>
internal static class RouteCases
{
    /// <summary>The targets for 20 picks assume a 16-bit product that takes at most this share of dsyrk.</summary>
    private const double AssumedProduct = 0.3;

    /// <summary>The default job, which stops at 99% of the variance.</summary>
    public static IEnumerable<Case> ToTarget(SelectionOptions options)
    {
        const int Variables = 8192;
        options = options with { Count = null };
        return
        [
            Make(Sample.OesTorch, 0.25),
            Make(Sample.Spectra(), 0.3),

            // Even a triangle of floats would take this much.
            Make(Sample.Spectra(4000, Variables), 0.12) with { MostBytes = 2L * Variables * Variables },
            Make(Sample.Spectra(500, 50_000), 1.5) with { Against = Targets.WideSyrk },
        ];

        Case Make(Sample sample, double target) =>
            Targets.Make("fsca to 99%", sample, Targets.Syrk, target, options, Workloads.Select);
    }

    /// <summary>Twenty picks, which reach into the noise, after the screen's own cost on the same rows.</summary>
    public static IEnumerable<Case> IntoNoise(Sample sample, SelectionOptions options)
    {
        Case product = Make("16-bit product alone", null, options, ScreenWorkloads.Product);
        return
        [
            product,
            Make("whole screen", null, options, ScreenWorkloads.Whole),
            Make("fsca", 0.65, options, Workloads.Select) with { Allowance = (product, AssumedProduct) },
            Make("lazy-fsca", 0.85, options with { Method = LazyFsca }, Workloads.Select)
                with { Allowance = (product, AssumedProduct) },
            Make("fsca, Gram forced", 1.3, options with { ForceGram = true }, Workloads.Select),
        ];

        Case Make(string job, double? target, SelectionOptions asked, Func<Table, SelectionOptions, Workload> work) =>
            Targets.Make(job, sample, Targets.Syrk, target, asked, work);
    }

    public static IEnumerable<Case> ManyPicks(Sample sample, SelectionOptions options) =>
        from method in (SelectionMethod[])[Fsca, LazyFsca]
        let asked = options with { Method = method, Count = 200 }
        select Targets.Make($"{method.ToName()} k=200", sample, Targets.Syrk, null, asked, Workloads.Select);

    public static IEnumerable<Case> FromMoments(Sample sample, SelectionOptions options) =>
        from count in (int[])[20, 200]
        let asked = options with { Count = count }
        select Targets.Make($"lazy-fsca k={count} from moments", sample, "fsca", 1, asked, Workloads.LazyFromMoments);
}
