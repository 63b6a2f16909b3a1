using SkiaSharp;

namespace VarSel.Cli;

/// <summary>The font of plots. Without one, ScottPlot would silently draw no text.</summary>
internal static class PlotFont
{
    private static readonly string[] Preferred = ["Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"];

    /// <summary>The family to draw with, or an error that says why this machine cannot draw.</summary>
    public static string Find()
    {
        try
        {
            return Choose(SKFontManager.Default.GetFontFamilies());
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException)
        {
            throw new InputException(
                "Cannot plot: the Skia graphics library does not load on this system. Leave out --plot.", error);
        }
    }

    /// <summary>The most familiar of the installed families.</summary>
    public static string Choose(IReadOnlyList<string> installed) =>
        Preferred.Intersect(installed).Concat(installed).FirstOrDefault(family => family != "")
        ?? throw new InputException(
            "Cannot plot: no font is installed, so the plot would have no text. "
            + "Install one (Debian and Ubuntu: fonts-dejavu-core), or leave out --plot.");
}
