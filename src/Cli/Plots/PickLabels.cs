using ScottPlot;
using ScottPlot.Plottables;

namespace VarSel.Cli;

/// <summary>Numbers the picks in a row along the top of a panel, each with a leader down to its point.</summary>
internal static class PickLabels
{
    /// <summary>As many two-digit numbers as stay near their points.</summary>
    private const int MostLabels = 24;

    /// <summary>The width of a label, as a share of the panel's.</summary>
    private const double Pitch = 0.027;

    public static void Draw(Plot plot, Coordinates[] picks)
    {
        AxisLimits limits = plot.Axes.GetLimits();
        double knee = limits.Top, row = knee + (0.09 * limits.VerticalSpan);
        plot.Axes.SetLimitsY(limits.Bottom, row + (0.12 * limits.VerticalSpan));

        int[] order = [.. Enumerable.Range(0, Math.Min(MostLabels, picks.Length)).OrderBy(k => picks[k].X)];
        double[] places = Spread([.. order.Select(k => (picks[k].X - limits.Left) / limits.HorizontalSpan)]);
        foreach ((int i, int k) in order.Index())
        {
            double x = limits.Left + (places[i] * limits.HorizontalSpan);
            Coordinates[] leader = [picks[k], new(picks[k].X, knee), new(x, row)];
            plot.Add.ScatterLine(leader, Figure.Palette[1].WithAlpha(0.55)).LineWidth = 0.7f;
            Text label = plot.Add.Text($"{k + 1}", x, row);
            label.LabelAlignment = Alignment.LowerCenter;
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
