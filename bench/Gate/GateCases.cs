using static VarSel.SelectionMethod;

namespace VarSel.Bench;

/// <summary>Cases that between them run every hot path, small enough to stay in a core's own cache.</summary>
internal static class GateCases
{
    public static IEnumerable<Case> All
    {
        get
        {
            var options = new SelectionOptions { Count = 20, Threads = 1 };
            Sample spectra = Sample.Spectra(300, 240);
            return
            [
                Make("Gram product", spectra, options, Workloads.Gram),
                Make("Gram product", Sample.Random(600, 400), options with { Threads = 2 }, Workloads.Gram),
                .. from method in (SelectionMethod[])[Fsca, LazyFsca, FosMod, Pfs, Itfs, FsfpFsca, Ufs]
                   select Make(method.ToName(), spectra, options with { Method = method }, Workloads.SelectReusing),
                Make("fsca refined", spectra, options with { Refine = true }, Workloads.SelectReusing),
                Make("fsca k=7", Sample.Random(316, 50), options with { Count = 7 }, Workloads.SelectReusing),
                Make("fsca, wide", Sample.Spectra(48, 800), options, Workloads.SelectReusing),
                Make("fsca, one call", spectra, options, Workloads.Select),
                Make("optimal k=6", Sample.Sim1, options with { Count = 6 }, Workloads.Optimal),
                Make("five-fold validation", spectra, options, Workloads.Validate),
                Make(
                    "reconstruct a row",
                    Sample.Spectra(100, 2046),
                    options,
                    (table, _) => Workloads.Reconstruct(table)),
                Make("read a CSV", Sample.Random(100, 256), options, (table, _) => Workloads.ReadCsv(table)),
            ];
        }
    }

    private static Case Make(
        string job, Sample sample, SelectionOptions options, Func<Table, SelectionOptions, Workload> prepare) =>
        Targets.Make(job, sample, "the FMA loop", null, options, prepare);
}
