using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace VarSel.Cli;

/// <summary>
/// Variance explained against k. The height is −log₁₀ of the share that is left, so that 90%, 99% and 99.9% are evenly
/// spaced; curves that stay below 99% get a plain scale.
/// </summary>
internal sealed class CurvePanel
{
    /// <summary>With less than 1e-9 of the variance left, a curve is at 100%, which is off the top of the scale.</summary>
    private const int MostNines = 9;

    private const int MostMarkers = 60;

    private readonly Plot plot;
    private readonly bool isLogarithmic;
    private double lowest = double.MaxValue;
    private double highest = double.MinValue;
    private int longest;

    /// <summary>Starts a panel whose scale suits a curve, which is not yet drawn.</summary>
    public CurvePanel(Plot plot, IEnumerable<double> curve)
    {
        this.plot = plot;
        isLogarithmic = curve.Any(percent => percent > 99 && Nines(percent) < MostNines);
    }

    public void AddCurve(string label, IReadOnlyList<double> curve, Color colour, MarkerShape marker)
    {
        Scatter line = AddLine(label, curve, colour);
        line.MarkerShape = curve.Count <= MostMarkers ? marker : MarkerShape.None;
        line.MarkerSize = 7;
    }

    public void AddPcaBound(IReadOnlyList<double> bound)
    {
        Scatter line = AddLine("PCA bound", bound, Figure.Grey);
        line.LinePattern = LinePattern.DenselyDashed;
        line.MarkerShape = bound.Count == 1 ? MarkerShape.HorizontalBar : MarkerShape.None;
    }

    /// <summary>Shades the range between two curves. It does not widen the axes.</summary>
    public void AddBand(IReadOnlyList<double> lower, IReadOnlyList<double> upper, Color colour)
    {
        FillY band = plot.Add.FillY(Counts(lower.Count), [.. lower.Select(Height)], [.. upper.Select(Height)]);
        band.FillColor = colour.WithAlpha(0.15);
        band.LineWidth = 0;
    }

    /// <summary>Sets the axes to hold all the curves.</summary>
    public void Finish()
    {
        double margin = Math.Max(0.05 * (highest - lowest), isLogarithmic ? 0.05 : 0.5);
        plot.Axes.SetLimits(0.5, longest + 0.5, lowest - margin, highest + margin);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, MinorTickGenerator = new EvenlySpacedMinorTickGenerator(0) };
        if (isLogarithmic)
        {
            plot.Axes.Left.TickGenerator = NinesTicks();
        }

        plot.Axes.Bottom.Label.Text = "Number of variables, k";
        plot.Axes.Left.Label.Text = "Variance explained (%)";
        plot.ShowLegend(Alignment.LowerRight);
    }

    private static double Nines(double percent) => -Math.Log10(Math.Max(1e-16, 1 - (percent / 100)));

    private static double[] Counts(int count) => [.. Enumerable.Range(1, count).Select(k => (double)k)];

    private double Height(double percent) => isLogarithmic ? Nines(percent) : percent;

    private Scatter AddLine(string label, IReadOnlyList<double> curve, Color colour)
    {
        double[] heights = [.. curve.Select(Height)];
        foreach (double height in heights.Where(height => !isLogarithmic || height < MostNines))
        {
            (lowest, highest) = (Math.Min(lowest, height), Math.Max(highest, height));
        }

        longest = Math.Max(longest, curve.Count);
        Scatter line = plot.Add.Scatter(Counts(curve.Count), heights, colour);
        line.LegendText = label;
        line.LineWidth = 1.5f;
        return line;
    }

    /// <summary>Ticks at round remainders: every digit, or 1, 2 and 5, or only the decades, as there is room.</summary>
    private NumericManual NinesTicks()
    {
        int[] labelled = (highest - lowest) switch
        {
            < 0.8 => [1, 2, 3, 4, 5, 6, 7, 8, 9],
            < 3.5 => [1, 2, 5],
            _ => [1],
        };
        var ticks = new NumericManual();
        for (int exponent = 4; exponent >= 2 - MostNines; exponent--)
        {
            for (int digit = 1; digit <= 9; digit++)
            {
                double percent = 100 - (digit * Math.Pow(10, exponent));
                if (labelled.Contains(digit))
                {
                    ticks.AddMajor(Nines(percent), Display.Fixed(percent, Math.Max(0, -exponent)));
                }
                else
                {
                    ticks.AddMinor(Nines(percent));
                }
            }
        }

        return ticks;
    }
}
