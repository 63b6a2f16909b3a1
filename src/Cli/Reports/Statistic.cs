namespace VarSel.Cli;

/// <summary>One of a verdict's statistics, as every table, file and chart presents it.</summary>
/// <param name="Name">For people.</param>
/// <param name="Field">For JSON and CSV.</param>
/// <param name="Sees">What raises it.</param>
/// <param name="Of">Its value in a verdict.</param>
/// <param name="Limit">Its limit.</param>
internal sealed record Statistic(
    string Name, string Field, string Sees, Func<Verdict, double?> Of, Func<ControlLimits, double?> Limit)
{
    public static Statistic[] All { get; } =
    [
        new("T²", "t2", "unusual picks", verdict => verdict.T2, limits => limits.T2),
        new("Q", "q", "a broad change", verdict => verdict.Q, limits => limits.Q),
        new("max |z|", "maxZ", "one odd variable", verdict => verdict.MaxZ, limits => limits.MaxZ),
    ];

    /// <summary>Four digits, or all those before the point up to a million.</summary>
    public static string Show(double? value) => value switch
    {
        null => Display.None,
        >= 1e3 and < 1e6 => $"{value:F0}",
        _ => $"{value:G4}",
    };
}
