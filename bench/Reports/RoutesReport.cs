using VarSel.Selectors;

namespace VarSel.Bench;

/// <summary>Time against the number of variables, on each route and on the one that the engine chooses.</summary>
internal static class RoutesReport
{
    private const int Rows = 2000;
    private const int Samples = 3;

    public static void Write()
    {
        Section toTarget = NewSection(
            "To 99% of the variance",
            $"One `fsca` call on {Rows} simulated spectra, on all cores: the median of {Samples} samples, or one " +
            "call if that is slow. The first columns are the engine's own choice, and the rest force a route. From " +
            "v = 3m the Gram route works through XXᵀ, and so grows only as v. Every route made the same picks.");
        Section intoNoise = NewSection(
            "Twenty picks", "The same, with k = 20. A sketch rules nothing out in the noise, so it is not forced.");
        foreach (int columns in (int[])[512, 1024, 2048, 4096, 8192, 16_384])
        {
            Table table = Sample.Spectra(Rows, columns).Load()!;
            toTarget.Add(Row(table, new()));
            intoNoise.Add(Row(table, new() { Count = 20 }));
        }

        Report.Write("routes", "Time against the number of variables, for each route", "", toTarget, intoNoise);
    }

    private static Section NewSection(string title, string method) =>
        new(title, method, "v", "k", "ms", "Route", "Exact columns", "Sketch ms", "Screen ms", "Gram ms");

    private static object?[] Row(Table table, SelectionOptions options)
    {
        (Selection chosen, double milliseconds) = Time(table, options);
        return
        [
            table.Columns, chosen.Indices.Count, milliseconds, $"{chosen.Route}".ToLowerInvariant(),
            chosen.ExactColumns,
            options.Count is null ? Forced(SelectionRoute.Sketch) : null,
            Forced(SelectionRoute.Screen),
            Forced(SelectionRoute.Gram),
        ];

        double? Forced(SelectionRoute route)
        {
            (Selection forced, double time) = Time(
                table,
                route == SelectionRoute.Gram
                    ? options with { ForceGram = true }
                    : options with { ForcedRoute = new ForcedRoute(route) });
            if (!forced.Indices.SequenceEqual(chosen.Indices))
            {
                throw new InvalidOperationException($"The {route} route picked differently.");
            }

            return forced.Route == route ? time : null;
        }
    }

    private static (Selection Selection, double Milliseconds) Time(Table table, SelectionOptions options)
    {
        Selection? selection = null;
        double seconds = Timing.Median(() => selection = Selector.Select(table.View, options), Samples);
        return (selection!, 1e3 * seconds);
    }
}
