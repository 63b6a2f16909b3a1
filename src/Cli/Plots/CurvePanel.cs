using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace VarSel.Cli;

/// <summary>
/// Variance explained against k. The height is −log₁₀ of the share that is left, so that 90, 99 and 99.9% are
/// evenly spaced; curves that stay below 99% get a plain scale.
/// </summary>
internal sealed class CurvePanel
{
    /// <summary>With less than 1e-9 of the variance left, a curve is at 100%: off the top of the scale.</summary>
    private const int MostNines = 9;

    private const int MostMarkers = 60;

    private readonly Plot plot;
    private readonly bool isLogarithmic;
    private double lowest = double.MaxValue;
    private double highest = double.MinValue;
    private int longest;

    /// <summary>Starts a panel whose scale suits a curve, which is not yet drawn.</summary>
    public CurvePanel(Figure figure, string title, IEnumerable<double> curve, int height, int rightMargin = 24)
    {
        isLogarithmic = curve.Any(percent => percent > 99 && Nines(percent) < MostNines);
        title += isLogarithmic ? " (the scale is logarithmic in what is left)" : "";
        string quantity = isLogarithmic ? "Variance explained (%), log scale" : "Variance explained (%)";
        plot = figure.AddPanel(title, quantity, height, rightMargin: rightMargin);
    }

    public Plot Plot => plot;

    public Scatter AddCurve(string label, IReadOnlyList<double> curve, Color colour, MarkerShape marker) =>
        AddLine(label, curve, colour, curve.Count <= MostMarkers ? marker : MarkerShape.None, LinePattern.Solid);

    public void AddPcaBound(IReadOnlyList<double> bound)
    {
        MarkerShape marker = bound.Count == 1 ? MarkerShape.HorizontalBar : MarkerShape.None;
        AddLine("PCA bound", bound, Figure.Grey, marker, LinePattern.DenselyDashed);
    }

    /// <summary>Shades the range between two curves.</summary>
    public void AddBand(IReadOnlyList<double> lower, IReadOnlyList<double> upper, Color colour)
    {
        FillY band = plot.Add.FillY(Counts(lower.Count), Place(lower), Place(upper));
        band.FillColor = colour.WithAlpha(0.15);
        band.LineWidth = 0;
    }

    /// <summary>Sets the axes to hold all the curves.</summary>
    public void Finish()
    {
        double margin = Math.Max(0.05 * (highest - lowest), isLogarithmic ? 0.05 : 0.5);
        plot.Axes.SetLimits(0.5, longest + 0.5, lowest - margin, highest + margin);
        plot.Axes.Bottom.TickGenerator = new NumericAutomatic { IntegerTicksOnly = true, TickDensity = 0.7 };
        plot.Axes.Bottom.MinorTickStyle.Length = 0;
        if (isLogarithmic)
        {
            plot.Axes.Left.TickGenerator = NinesTicks();
        }

        plot.Axes.Bottom.Label.Text = "Number of variables, k";
    }

    private static double Nines(double percent) => -Math.Log10(Math.Max(1e-16, 1 - (percent / 100)));

    private static double[] Counts(int count) => [.. Enumerable.Range(1, count).Select(k => (double)k)];

    /// <summary>The heights of a curve, for which the axes then make room.</summary>
    private double[] Place(IReadOnlyList<double> curve)
    {
        // Held-out rows can do worse than nothing without limit; such a curve leaves through the bottom.
        double[] heights = [.. curve.Select(percent => Math.Max(-100, isLogarithmic ? Nines(percent) : percent))];
        foreach (double height in heights.Where(height => !isLogarithmic || height < MostNines))
        {
            (lowest, highest) = (Math.Min(lowest, Math.Max(0, height)), Math.Max(highest, height));
        }

        longest = Math.Max(longest, curve.Count);
        return heights;
    }

    private Scatter AddLine(
        string label, IReadOnlyList<double> curve, Color colour, MarkerShape marker, LinePattern dash)
    {
        Scatter line = plot.Add.Scatter(Counts(curve.Count), Place(curve), colour);
        line.LineWidth = 1.5f;
        line.LinePattern = dash;
        line.MarkerShape = marker;
        line.MarkerSize = 7;

        LegendItem entry = line.LegendItems.Single();
        entry.LabelText = label;
        entry.LabelOffsetY = Figure.TextDrop;
        plot.Legend.ManualItems.Add(entry);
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
        for (int exponent = 2; exponent >= 2 - MostNines; exponent--)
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
