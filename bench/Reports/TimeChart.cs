using ScottPlot;
using ScottPlot.TickGenerators;

namespace VarSel.Bench;

/// <summary>Time against the number of picks, on logarithmic axes, for the textbook and VarSel forms of FSCA.</summary>
internal sealed class TimeChart
{
    private static readonly (string Name, string Colour, LinePattern Pattern)[] Lines =
    [
        ("Textbook FSCA", "#D55E00", LinePattern.Solid),
        ("Textbook lazy FSCA", "#D55E00", LinePattern.Dashed),
        ("VarSel fsca", "#0072B2", LinePattern.Solid),
        ("VarSel lazy-fsca", "#0072B2", LinePattern.Dashed),
    ];

    private readonly List<(int Count, double[] Seconds)> points = [];

    public void Add(int count, double[] seconds) => points.Add((count, seconds));

    public void Save(string path)
    {
        using var plot = new Plot { ScaleFactor = 2 };
        double[] xs = [.. points.Select(point => Math.Log10(point.Count))];
        for (int i = 0; i < Lines.Length; i++)
        {
            var line = plot.Add.Scatter(
                xs, points.Select(point => Math.Log10(point.Seconds[i])).ToArray(), Color.FromHex(Lines[i].Colour));
            (line.LegendText, line.LinePattern, line.LineWidth, line.MarkerSize) =
                (Lines[i].Name, Lines[i].Pattern, 2, 7);
        }

        double[] seconds = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300];
        plot.Axes.Bottom.TickGenerator = new NumericManual(xs, [.. points.Select(point => $"{point.Count}")]);
        plot.Axes.Left.TickGenerator = new NumericManual(
            [.. seconds.Select(Math.Log10)], [.. seconds.Select(time => $"{time}")]);
        plot.Title("Simulated spectra, 2194 × 2046");
        plot.XLabel("Variables selected");
        plot.YLabel("Seconds");
        plot.ShowLegend(Alignment.UpperLeft);
        plot.SavePng(path, 1400, 900);
    }
}
