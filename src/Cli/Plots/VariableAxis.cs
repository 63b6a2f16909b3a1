using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace VarSel.Cli;

/// <summary>Lays the variables along a panel: by wavelength if the names give one, by name if they are few.</summary>
internal sealed class VariableAxis
{
    private const int MostNames = 40;
    private const int LongestName = 16;

    private readonly IReadOnlyList<string> names;
    private readonly bool isSpectrum;

    public VariableAxis(IReadOnlyList<string> names)
    {
        this.names = names;
        double[]? wavelengths = names.Count > 1 ? AxisNames.Parse(names) : null;
        isSpectrum = wavelengths is not null;
        Positions = wavelengths ?? [.. Enumerable.Range(0, names.Count).Select(index => (double)index)];
    }

    public double[] Positions { get; }

    /// <summary>The room that the labels need under a panel.</summary>
    public int Margin => ShowsNames ? 30 + (int)(5.5 * Math.Min(LongestName, names.Max(name => name.Length))) : 50;

    private bool ShowsNames => !isSpectrum && names.Count <= MostNames;

    public Coordinates[] Points(IEnumerable<int> variables, IReadOnlyList<double> values) =>
        [.. variables.Select(j => new Coordinates(Positions[j], values[j]))];

    /// <summary>Draws one value for each variable, and marks the picks.</summary>
    public void Draw(Plot plot, IReadOnlyList<double> values, IReadOnlyList<int> picks)
    {
        if (ShowsNames)
        {
            DrawBars(plot, values, picks);
        }
        else
        {
            int[] order = [.. Enumerable.Range(0, names.Count).OrderBy(j => Positions[j])];
            plot.Add.ScatterLine(Points(order, values), Figure.Grey).LineWidth = 0.8f;
            plot.Axes.Bottom.Label.Text = isSpectrum ? Quantity(names[0]) : "Index of the variable";
            plot.Axes.Bottom.TickGenerator = PlainTicks(Positions.Max() - Positions.Min());
        }

        Scatter marks = plot.Add.ScatterPoints(Points(picks, values), Figure.Palette[1]);
        marks.MarkerSize = 6;

        double side = ShowsNames ? 0.7 : 0.01 * (Positions.Max() - Positions.Min());
        double low = ShowsNames ? Math.Min(0, values.Min()) : values.Min();
        double high = ShowsNames ? Math.Max(0, values.Max()) : values.Max();
        double span = high > low ? high - low : Math.Max(1, Math.Abs(high));
        plot.Axes.SetLimits(Positions.Min() - side, Positions.Max() + side, low - (0.05 * span), high + (0.08 * span));
        plot.Axes.Left.TickGenerator = PlainTicks(span);
    }

    /// <summary>Ticks without thousands separators, and with a zero that rounding has not turned into 1E-17.</summary>
    private static NumericAutomatic PlainTicks(double span) => new()
    {
        LabelFormatter = value => Math.Abs(value) < 1e-9 * span ? "0" : $"{value:G7}",
        TickDensity = 0.7,
    };

    /// <summary>What a name such as "656.3nm" measures. A bare number does not say.</summary>
    private static string Quantity(string name) => name.TrimEnd(' ', ')', ']').ToLowerInvariant() switch
    {
        [.., 'n', 'm'] => "Wavelength (nm)",
        [.., 'u' or 'µ' or 'μ', 'm'] => "Wavelength (µm)",
        string other when other.Contains("cm", StringComparison.Ordinal) => "Wavenumber (1/cm)",
        _ => "Wavelength or other position",
    };

    private static string Shorten(string name) => Display.Text(
        name.Length > LongestName ? $"{string.Concat(name.EnumerateRunes().Take(LongestName - 1))}…" : name);

    private void DrawBars(Plot plot, IReadOnlyList<double> values, IReadOnlyList<int> picks)
    {
        plot.Add.Bars(values.Select((value, j) => new Bar
        {
            Position = j,
            Value = value,
            Size = 0.6,
            LineWidth = 0,
            FillColor = picks.Contains(j) ? Figure.Palette[1].WithAlpha(0.5) : Figure.Grey.WithAlpha(0.5),
        }).ToArray());
        plot.Axes.Bottom.SetTicks(Positions, [.. names.Select(Shorten)]);
        plot.Axes.Bottom.TickLabelStyle.Rotation = -45;
        plot.Axes.Bottom.TickLabelStyle.OffsetY = 2 * Figure.TextDrop;
        plot.Axes.Bottom.TickLabelStyle.Alignment = Alignment.MiddleRight;
        plot.Grid.XAxisStyle.IsVisible = false;
    }
}
