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
        // Complete curves go on to the rank, long after the methods have stopped differing in any way that matters.
        int shown = Math.Max(
            comparison.Count,
            comparison.Methods.Max(method => Metrics.PicksToReach(method.Curve, 99) ?? method.Curve.Count));
        shown = Math.Min(shown, comparison.PcaBound.Count);

        using var figure = new Figure();
        var panel = new CurvePanel(
            figure.AddPanel("Variance explained by each method", 440), comparison.Methods[0].Curve.Take(shown));
        panel.AddPcaBound([.. comparison.PcaBound.Take(shown)]);
        foreach ((int i, MethodReport method) in comparison.Methods.Index())
        {
            panel.AddCurve(method.Selection.Method.ToName(), [.. method.Curve.Take(shown)], Figure.Palette[i], Markers[i]);
        }

        panel.Finish();
        figure.Save(path, cancellation);
    }
}
