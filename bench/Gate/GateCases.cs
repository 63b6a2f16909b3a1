using static VarSel.SelectionMethod;

namespace VarSel.Bench;

/// <summary>Small cases that between them run every hot path, each in tens of milliseconds at most.</summary>
internal static class GateCases
{
    public static IEnumerable<Case> All
    {
        get
        {
            var options = new SelectionOptions { Count = 20, Threads = 1 };
            Sample spectra = Sample.Spectra(600, 512);
            return
            [
                Make("Gram product", spectra, options, Workloads.Gram),
                Make("Gram product", Sample.Random(1200, 512), options with { Threads = 2 }, Workloads.Gram),
                .. from method in (SelectionMethod[])[Fsca, LazyFsca, FosMod, Pfs, Itfs, FsfpFsca, Ufs]
                   select Make(method.ToName(), spectra, options with { Method = method }, Workloads.SelectReusing),
                Make("fsca refined", spectra, options with { Refine = true }, Workloads.SelectReusing),
                Make("fsca k=7", Sample.Random(316, 50), options with { Count = 7 }, Workloads.SelectReusing),
                Make("fsca, wide", Sample.Spectra(100, 3000), options, Workloads.SelectReusing),
                Make("fsca, one call", spectra, options, Workloads.Select),
                Make("optimal k=6", Sample.Sim1, options with { Count = 6 }, Workloads.Optimal),
                Make("five-fold validation", spectra, options, Workloads.Validate),
                Make(
                    "reconstruct a row",
                    Sample.Spectra(100, 2046),
                    options,
                    (table, _) => Workloads.Reconstruct(table)),
                Make("read a CSV", Sample.Random(300, 512), options, (table, _) => Workloads.ReadCsv(table)),
            ];
        }
    }

    private static Case Make(
        string job, Sample sample, SelectionOptions options, Func<Table, SelectionOptions, Workload> prepare) =>
        Targets.Make(job, sample, "the FMA loop", null, options, prepare);
}
