using ScottPlot;
using ScottPlot.Plottables;

namespace VarSel.Cli;

/// <summary>Numbers and names the picks along the top of a panel, each with a leader down to its point.</summary>
internal static class PickLabels
{
    /// <summary>As many upright labels as stay near their points.</summary>
    public const int MostLabels = 24;

    /// <summary>The width of a label, as a share of the panel's.</summary>
    private const double Pitch = 0.027;

    /// <summary>The height in which the leaders fan out.</summary>
    private const int FanHeight = 16;

    public static string Label(int k, string name) => $"{k + 1}: {VariableAxis.Shorten(name)}";

    /// <summary>The height that the labels add to a panel.</summary>
    public static int Height(string[] names) =>
        FanHeight + 10 + (int)(7.2 * names.Take(MostLabels).Select((name, k) => Label(k, name).Length).Max());

    /// <summary>Labels the picks, above data that takes so much of the panel's height.</summary>
    public static void Draw(Plot plot, Coordinates[] picks, string[] names, int dataHeight)
    {
        AxisLimits limits = plot.Axes.GetLimits();
        double perPoint = limits.VerticalSpan / dataHeight, knee = limits.Top, row = knee + (FanHeight * perPoint);
        plot.Axes.SetLimitsY(limits.Bottom, knee + (Height(names) * perPoint));

        int[] order = [.. Enumerable.Range(0, Math.Min(MostLabels, picks.Length)).OrderBy(k => picks[k].X)];
        double[] places = Spread([.. order.Select(k => (picks[k].X - limits.Left) / limits.HorizontalSpan)]);
        foreach ((int i, int k) in order.Index())
        {
            double x = limits.Left + (places[i] * limits.HorizontalSpan);
            Coordinates[] leader = [picks[k], new(picks[k].X, knee), new(x, row)];
            plot.Add.ScatterLine(leader, Figure.Palette[1].WithAlpha(0.55)).LineWidth = 0.7f;
            Text label = plot.Add.Text(Label(k, names[k]), x, row + (3 * perPoint));
            label.LabelAlignment = Alignment.MiddleLeft;
            label.LabelRotation = -90;
            label.LabelOffsetX = Figure.TextDrop;
            label.LabelFontSize = 11;
            label.LabelFontColor = Figure.Palette[1];
        }
    }

    /// <summary>
    /// Moves ascending places in 0 to 1 apart by as little as possible. Less i pitches each, they need only stay in
    /// order, which is isotonic regression: a maximum of minima of means.
    /// </summary>
    public static double[] Spread(double[] wanted)
    {
        int n = wanted.Length;
        double[] packed = [.. wanted.Select((place, i) => place - (i * Pitch))];
        double Fit(int i) => Enumerable.Range(0, i + 1)
            .Max(first => Enumerable.Range(i, n - i).Min(last => packed[first..(last + 1)].Average()));
        return [.. packed.Select((_, i) => Math.Clamp(Fit(i), Pitch / 2, 1 - ((n - 0.5) * Pitch)) + (i * Pitch))];
    }
}
