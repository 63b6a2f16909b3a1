namespace VarSel.Tests;

/// <summary>Spectra with a few strong factors, and versions of them that are built to fool a bound.</summary>
internal static class Decoys
{
    public static readonly string[] Kinds =
        ["spectra", "noise", "burst", "near-twins", "faint", "mixed units", "heavy tails", "clean"];

    public static double[,] Make(string kind, int rows, int columns, int seed)
    {
        double[,] spectra = Samples.Correlated(rows, columns, seed, factors: 5, noise: kind == "clean" ? 1e-4 : 0.05);
        double[,] noise = Samples.Gaussian(rows, columns, seed + 1), hidden = Samples.Gaussian(rows, 30, seed + 2);
        return kind switch
        {
            "spectra" or "clean" => spectra,
            "noise" => noise,
            "burst" => spectra.Map((x, i, j) => (i, j) == (rows / 3, columns / 2) ? 300 : x),
            "near-twins" => spectra.Map((_, i, j) => spectra[i, j - (j % 4)] * (1 + (1e-6 * (j % 4) * noise[i, j]))),

            // Thirty factors, each too weak to show in any one block of columns, and each spread over all of them.
            "faint" => spectra.Map((x, i, j) => x + (0.3 * hidden[i, j % 30])),
            "mixed units" => spectra.Map((x, _, j) => x * Math.Pow(10, (j * 7 % 25) - 12)),
            "heavy tails" => spectra.Map((x, i, j) => x + (0.01 * noise[i, j] / noise[(i + 1) % rows, j])),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };
    }
}
