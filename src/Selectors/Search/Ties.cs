namespace VarSel.Selectors;

/// <summary>When two figures count as equal, so that rounding decides nothing.</summary>
internal static class Ties
{
    /// <summary>Scores this close to the best, relatively, are tied with it, and the lowest index wins.</summary>
    public const double Tolerance = 1e-10;

    /// <summary>The lowest score that ties with this one.</summary>
    public static double Floor(double best) => best - (Tolerance * Math.Abs(best));

    /// <summary>A score above this beats the other, and anything that ties with it.</summary>
    public static double Ceiling(double other) => other * (other < 0 ? 1 - (2 * Tolerance) : 1 + (2 * Tolerance));

    /// <summary>Whether a percentage of the variance reaches a target, to rounding.</summary>
    public static bool Reaches(double percent, double target) => percent >= target - Tolerance;
}
