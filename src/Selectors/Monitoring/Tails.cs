using MathNet.Numerics;

namespace VarSel.Selectors;

/// <summary>
/// The values that χ² and F exceed with a given probability. They are solved from the upper tail itself, since
/// 1 − p would round away the small probabilities of Bonferroni's correction.
/// </summary>
internal static class Tails
{
    /// <summary>From so many degrees of freedom, χ² is nearer to F than the beta function gets.</summary>
    private const double Countless = 1e8;

    public static double ChiSquared(double probability, double freedom) =>
        Solve(probability, x => SpecialFunctions.GammaUpperRegularized(freedom / 2, x / 2));

    public static double F(double probability, double above, double below) => below >= Countless
        ? ChiSquared(probability, above) / above
        : Solve(
            probability, x => SpecialFunctions.BetaRegularized(below / 2, above / 2, below / (below + (above * x))));

    /// <summary>Bisects on the logarithm, down to the last bit.</summary>
    private static double Solve(double probability, Func<double, double> tail)
    {
        double low = 1e-30, high = 2;
        while (high < 1e150 && tail(high) > probability)
        {
            (low, high) = (high, 4 * high);
        }

        for (int step = 0; step < 60; step++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = tail(middle) > probability ? (middle, high) : (low, middle);
        }

        return high;
    }
}
