using ScottPlot;
using ScottPlot.Panels;
using ScottPlot.Plottables;

namespace VarSel.Cli;

/// <summary>The variables at their x and y, coloured by a value, with the picks ringed and named.</summary>
internal sealed class SiteMap(IReadOnlyList<Position> sites, IReadOnlyList<double> values) : IHasColorAxis
{
    public const int Height = 440;

    /// <summary>The room for the colour bar.</summary>
    public const int RightMargin = 130;

    private readonly int[] placed =
        [.. Enumerable.Range(0, sites.Count).Where(j => double.IsFinite(sites[j].X + sites[j].Y))];

    public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

    /// <summary>Whether some positions spread over a plane, and not just along a line.</summary>
    public static bool Suits(IReadOnlyList<Position> sites) =>
        sites.Select(site => site.Y).Where(double.IsFinite).Distinct().Count() > 1;

    public ScottPlot.Range GetRange() => new(0, placed.Max(j => values[j]) is > 0 and double most ? most : 1);

    public void Draw(Plot plot, string quantity, IReadOnlyList<int> picks, IReadOnlyList<string> names)
    {
        float size = (float)Math.Clamp(0.5 * Height / Math.Sqrt(placed.Length), 3, 20);
        double most = GetRange().Max;
        foreach (int j in placed.OrderBy(j => values[j]))
        {
            Color colour = Colormap.GetColor(values[j] / most);
            plot.Add.Marker(sites[j].X, sites[j].Y, MarkerShape.FilledCircle, size, colour);
        }

        foreach ((int k, int j) in picks.Index().Where(pick => placed.Contains(pick.Item)))
        {
            plot.Add.Marker(sites[j].X, sites[j].Y, MarkerShape.OpenCircle, size + 5, Figure.Palette[1]).LineWidth = 2;
            if (k < PickLabels.MostLabels)
            {
                Text label = plot.Add.Text(PickLabels.Label(k, names[j]), sites[j].X, sites[j].Y);
                (label.LabelAlignment, label.LabelOffsetY) = (Alignment.LowerCenter, -(size / 2) - 4);
                (label.LabelFontSize, label.LabelFontColor) = (11, Figure.Palette[1]);
                label.LabelBackgroundColor = Colors.White.WithAlpha(0.8);
            }
        }

        ColorBar bar = plot.Add.ColorBar(this);
        (bar.Label, bar.LabelStyle.Bold, bar.LabelStyle.FontSize, bar.Width) = (quantity, false, 13, 16);
        bar.Axis.TickLabelStyle.FontSize = 12;
        bar.Axis.TickGenerator = VariableAxis.PlainTicks(most);
        SetAxes(plot);
    }

    private void SetAxes(Plot plot)
    {
        (double left, double right) = (placed.Min(j => sites[j].X), placed.Max(j => sites[j].X));
        (double bottom, double top) = (placed.Min(j => sites[j].Y), placed.Max(j => sites[j].Y));
        int width = Figure.PanelWidth(RightMargin);
        double perPoint = Math.Max((right - left) / (width - 110), (top - bottom) / (Height - 70));
        (double x, double y) = ((left + right) / 2, (bottom + top) / 2);
        (double across, double up) = (perPoint * width / 2, perPoint * Height / 2);
        plot.Axes.SetLimits(x - across, x + across, y - up, y + up);
        plot.Axes.Bottom.Label.Text = "x";
        plot.Axes.Bottom.TickGenerator = VariableAxis.PlainTicks(across);
        plot.Axes.Left.TickGenerator = VariableAxis.PlainTicks(up);
    }
}
