using System.Collections.Concurrent;
using System.Globalization;

namespace VarSel.Tests;

/// <summary>Test matrices, read and generated without any of the product's code.</summary>
internal static class Samples
{
    private static readonly ConcurrentDictionary<string, double[,]> Files = new();

    public static string HardCaseFolder { get; } =
        Path.Combine(Prerequisites.Repository, "tests", "Reference", "Fixtures", "hard-cases");

    public static IEnumerable<string> HardCaseNames =>
        Directory.GetFiles(HardCaseFolder, "*.csv").Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    /// <summary>A generated input that breaks careless selectors. Callers share it, and must not change it.</summary>
    public static double[,] HardCase(string name) => Read(Path.Combine(HardCaseFolder, name + ".csv"));

    /// <summary>A real data set from beside the checkout. Callers share it, and must not change it.</summary>
    public static double[,] Real(string name) => Read(Prerequisites.Shared($"data/{name}.csv"));

    public static double[,] Gaussian(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        return Tabulate(rows, columns, (_, _) => Normal(random));
    }

    /// <summary>A few hidden factors, noise, and a different mean and spread for each column.</summary>
    public static double[,] Correlated(int rows, int columns, int seed, int factors = 4, double noise = 0.3)
    {
        double[,] scores = Gaussian(rows, factors, seed), loadings = Gaussian(factors, columns, seed + 1000);
        var random = new Random(seed + 2000);
        return Tabulate(rows, columns, (i, j) =>
        {
            double signal = Enumerable.Range(0, factors).Sum(f => scores[i, f] * loadings[f, j]);
            return j + ((1 + (j % 3)) * (signal + (noise * Normal(random))));
        });
    }

    public static double[,] Tabulate(int rows, int columns, Func<int, int, double> cell)
    {
        double[,] x = new double[rows, columns];
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                x[i, j] = cell(i, j);
            }
        }

        return x;
    }

    /// <summary>The same shape, with each cell computed from its value, row and column.</summary>
    public static double[,] Map(this double[,] x, Func<double, int, int, double> cell) =>
        Tabulate(x.GetLength(0), x.GetLength(1), (i, j) => cell(x[i, j], i, j));

    public static double[,] Rows(this double[,] x, IEnumerable<int> rows)
    {
        int[] kept = [.. rows];
        return Tabulate(kept.Length, x.GetLength(1), (i, j) => x[kept[i], j]);
    }

    public static double[] Flatten(this double[,] x) => [.. x.Cast<double>()];

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    private static double[,] Read(string path) => Files.GetOrAdd(path, static path =>
    {
        double[][] rows =
        [
            .. File.ReadLines(path).Skip(1)
                .Select(line => Array.ConvertAll(
                    line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        return Tabulate(rows.Length, rows[0].Length, (i, j) => rows[i][j]);
    });
}
