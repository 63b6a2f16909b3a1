using ScottPlot;

namespace VarSel.Cli;

/// <summary>Every method's curve under the PCA bound.</summary>
internal static class ComparisonFigure
{
    /// <summary>Open shapes stay visible where methods coincide, and tell them apart in grey too.</summary>
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.OpenCircle, MarkerShape.Eks, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp,
        MarkerShape.OpenDiamond, MarkerShape.OpenTriangleDown, MarkerShape.Cross,
    ];

    public static void Save(Comparison comparison, string path, CancellationToken cancellation)
    {
        // Past k, the curves go on until the quickest method has 99%: the slowest may take until the rank.
        int quickest = comparison.Methods.Min(method => Metrics.PicksToReach(method.Curve, 99)) ?? int.MaxValue;
        int shown = Math.Min(Math.Max(comparison.Count, quickest), comparison.PcaBound.Count);

        using var figure = new Figure();
        Plot plot = figure.AddPanel("The methods compared", CurvePanel.Quantity, height: 420, rightMargin: 150);
        var panel = new CurvePanel(plot, comparison.Methods.SelectMany(method => method.Curve.Take(shown)));
        panel.AddPcaBound([.. comparison.PcaBound.Take(shown)]);
        foreach ((int i, MethodReport method) in comparison.Methods.Index())
        {
            string label = method.Selection.Method.ToName();
            panel.AddCurve(label, [.. method.Curve.Take(shown)], Figure.Palette[i], Markers[i]);
        }

        panel.Finish();
        plot.ShowLegend(Edge.Right).Padding = new(0);
        figure.Save(path, cancellation);
    }
}
