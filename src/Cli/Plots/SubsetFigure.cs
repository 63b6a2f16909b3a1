using ScottPlot;

namespace VarSel.Cli;

/// <summary>Three panels on one subset: how much it explains, where it lies, and what it leaves.</summary>
internal static class SubsetFigure
{
    /// <summary>Means below this share of the spread are the rounding errors of data that was centred.</summary>
    private const double NegligibleMean = 1e-3;

    public static void Save(
        Subset subset, Model model, IReadOnlyList<string> names, string path, CancellationToken cancellation)
    {
        using var figure = new Figure();
        DrawCurves(figure.AddPanel("(a) What the first k picks explain", CurvePanel.Quantity, height: 250), subset);

        var axis = new VariableAxis(names);
        bool isCentred = model.Means.Max(Math.Abs) < NegligibleMean * model.StandardDeviations.Max();
        (string level, IReadOnlyList<double> levels) =
            isCentred ? ("Standard deviation", model.StandardDeviations) : ("Mean", model.Means);
        Plot picks = figure.AddPanel("(b) The picks, numbered in order", level, height: 200, axis.Margin);
        axis.Draw(picks, levels, subset.Indices);
        PickLabels.Draw(picks, axis.Points(subset.Indices, levels));

        (string loss, IReadOnlyList<double> losses) = model.IsStandardized
            ? ("Variance left (%)", [.. model.RSquared.Select(share => 100 * (1 - share))])
            : ("Residual std. deviation", model.ResidualStandardDeviations);
        Plot residuals = figure.AddPanel("(c) What they leave unexplained", loss, height: 170, axis.Margin);
        axis.Draw(residuals, losses, subset.Indices);

        figure.Save(path, cancellation);
    }

    private static void DrawCurves(Plot plot, Subset subset)
    {
        var panel = new CurvePanel(plot, subset.Curve);
        panel.AddPcaBound(subset.PcaBound!);
        panel.AddCurve(subset.Label, subset.Curve, Figure.Palette[0], MarkerShape.FilledCircle);
        if (subset.Validation is { } validation)
        {
            IReadOnlyList<IReadOnlyList<double>> folds = validation.FoldVarianceExplained;
            panel.AddBand(
                [.. subset.Curve.Select((_, k) => folds.Min(fold => fold[k]))],
                [.. subset.Curve.Select((_, k) => folds.Max(fold => fold[k]))],
                Figure.Palette[1]);
            panel.AddCurve(
                $"held out (mean and range of {folds.Count} folds)",
                validation.VarianceExplained,
                Figure.Palette[1],
                MarkerShape.OpenSquare);
        }

        panel.Finish();
        plot.ShowLegend(Alignment.LowerRight);
    }
}
