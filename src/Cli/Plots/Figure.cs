using ScottPlot;
using SkiaSharp;
using VarSel.Kernels;

namespace VarSel.Cli;

/// <summary>Panels stacked on one page, in one style, as PNG or SVG.</summary>
internal sealed class Figure : IDisposable
{
    /// <summary>In points of the SVG; a PNG has this many pixels for each, or 340 to the inch across a 7-inch page.</summary>
    private const int PixelsPerPoint = 3;

    private const int Width = 800;
    private const int LeftMargin = 84;
    private const int RightMargin = 20;
    private const int TopMargin = 30;

    private static readonly string[] PreferredFonts = ["Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"];

    private readonly List<(Plot Plot, int Height)> panels = [];
    private readonly string font = FindFont();

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
    public static Color[] Palette { get; } =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]);

    public static Color Grey { get; } = Color.FromHex("#606060");

    /// <summary>Without a font, ScottPlot would silently draw no text.</summary>
    public static void RequireFont()
    {
        try
        {
            FindFont();
        }
        catch (TypeInitializationException error) when (error.GetBaseException() is DllNotFoundException cause)
        {
            throw new InputException($"Cannot plot: the Skia library does not load on this system. {cause.Message}", error);
        }
    }

    /// <summary>The most familiar of the installed font families.</summary>
    public static string ChooseFont(IReadOnlyList<string> installed) =>
        PreferredFonts.Intersect(installed).Concat(installed).FirstOrDefault(family => family != "")
        ?? throw new InputException(
            "Cannot plot: no font is installed, so the plot would have no text. "
            + "Install one (Debian and Ubuntu: fonts-dejavu-core), or leave out --plot.");

    /// <summary>Adds a panel below the others.</summary>
    public Plot AddPanel(string title, int height, int bottomMargin = 52)
    {
        var plot = new Plot();
        panels.Add((plot, height + bottomMargin));
        plot.Layout.Fixed(new PixelPadding(LeftMargin, RightMargin, bottomMargin, TopMargin));
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Grid.MajorLineColor = Color.FromHex("#EBEBEB");
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Color.FromHex("#C8C8C8");
        plot.Legend.FontSize = 12;
        plot.Title(title, size: 14);
        foreach (IAxis axis in (IAxis[])[plot.Axes.Left, plot.Axes.Bottom])
        {
            axis.Label.Bold = false;
            axis.Label.FontSize = 13;
            axis.TickLabelStyle.FontSize = 12;
        }

        return plot;
    }

    public void Save(string path, CancellationToken cancellation)
    {
        int height = panels.Sum(panel => panel.Height);
        using var file = new AtomicFile(path);
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            // The canvas ends the document as it is disposed.
            using SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(Width, height), file.Stream);
            Draw(canvas);
        }
        else
        {
            using var surface = SKSurface.Create(new SKImageInfo(Width * PixelsPerPoint, height * PixelsPerPoint));
            surface.Canvas.Clear(SKColors.White);
            surface.Canvas.Scale(PixelsPerPoint);
            Draw(surface.Canvas);
            using SKImage image = surface.Snapshot();
            using SKData png = image.Encode(SKEncodedImageFormat.Png, 100);
            png.SaveTo(file.Stream);
        }

        cancellation.ThrowIfCancellationRequested();
        file.Commit();
    }

    public void Dispose() => panels.ForEach(panel => panel.Plot.Dispose());

    private static string FindFont() => ChooseFont(SKFontManager.Default.GetFontFamilies());

    private void Draw(SKCanvas canvas)
    {
        int top = 0;
        foreach ((Plot plot, int height) in panels)
        {
            plot.Font.Set(font);
            int saved = canvas.Save();
            canvas.Translate(0, top);
            plot.Render(canvas, Width, height);
            canvas.RestoreToCount(saved);
            top += height;
        }
    }
}
