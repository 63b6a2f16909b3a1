namespace VarSel.Selectors;

/// <summary>Regresses every variable on a subset, through the Cholesky factor that deflation leaves behind.</summary>
internal static class LeastSquares
{
    public static ModelContents Fit(AnalysedData data, int[] subset)
    {
        Factor factor = data.Start(ScatterFit.GramFor(data, subset.Length));
        double explained = factor.DeflateAll(subset)[^1];
        ColumnMeans columns = data.Layout.Means;
        int[] variables = [.. Enumerable.Range(data.Layout.FirstVariable, data.Means.Variables)];
        double[] means = Array.ConvertAll(variables, columns.Mean);
        var contents = new ModelContents(Names(data), subset, means, data.Layout.BandsOf(subset))
        {
            StandardDeviations = Array.ConvertAll(variables, Spread),
            ResidualStandardDeviations = Array.ConvertAll(variables, j => Deviation(Left(j), j, 1 + factor.Rank)),
            RSquared = Array.ConvertAll(
                variables, j => factor.Totals[j] > 0 ? 1 - (Left(j) / factor.Totals[j]) : 1),
            VarianceExplained = explained,
            IsStandardized = data.Options.Standardize,
            Rows = columns.Rows,
            Weights = data.Layout.Weights,
        };
        FillCoefficients(data, contents);
        double[] deviations = Array.ConvertAll(subset, Spread);
        return contents with { Scatter = ScatterFit.Of(factor, subset, deviations, EffectiveRows(columns), contents) };

        double Spread(int j) => Deviation(factor.Totals[j], j, 1);

        double Left(int j) => Math.Max(0, factor.Diagonal[j]);

        double Deviation(double squares, int j, int fitted) =>
            Math.Sqrt(squares / DegreesOfFreedom(columns, fitted)) / columns.Scale[j];
    }

    /// <summary>
    /// Rows that fade geometrically, with total weight W, tell as much as 2W − 1 equal ones (Kish's effective sample
    /// size). A covariance matrix has none.
    /// </summary>
    private static double EffectiveRows(ColumnMeans columns) =>
        Math.Min(Math.Max(1, (2 * columns.Weight) - 1), columns.Rows);

    /// <summary>The divisor of a sum of squares: m less the parameters fitted, or 1 for a covariance matrix.</summary>
    private static double DegreesOfFreedom(ColumnMeans columns, int fitted) =>
        EffectiveRows(columns) is > 0 and var rows ? columns.Weight / rows * Math.Max(1, rows - fitted) : 1;

    private static string[] Names(AnalysedData data)
    {
        string[] names =
            [.. data.Options.VariableNames ?? Enumerable.Range(1, data.Means.Variables).Select(n => $"v{n}")];
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (string name in names)
        {
            if (name is null || !seen.Add(name))
            {
                throw new InputException(
                    $"A model finds its variables by name, but \"{name}\" is not the name of exactly one.");
            }
        }

        return names;
    }

    private static void FillCoefficients(AnalysedData data, ModelContents contents)
    {
        Factor factor = data.Factor;
        int[] pivots = [.. factor.Pivots];
        double[] beta = new double[pivots.Length];
        int[] positions = Array.ConvertAll(pivots, pivot => Array.IndexOf(contents.Indices, pivot));
        HashSet<int> measured = [.. contents.Indices.Where((_, t) => contents.Bands[t].Length == 1)];
        Span<double> scale = data.Layout.Means.Scale;
        for (int j = 0; j < data.Means.Variables; j++)
        {
            factor.Cpu.Team.Cancellation.ThrowIfCancellationRequested();
            int column = data.Layout.FirstVariable + j;
            if (measured.Contains(j) || factor.Totals[column] == 0)
            {
                continue;
            }

            factor.Regress(column, beta);
            for (int t = 0; t < beta.Length; t++)
            {
                double coefficient = beta[t] * (scale[pivots[t]] / scale[column]);
                contents.Map.Coefficients(positions[t])[j] = double.IsFinite(coefficient)
                    ? coefficient
                    : throw new InputException(
                        $"The units of columns {data.Options.Describe(j)} and " +
                        $"{data.Options.Describe(pivots[t])} are too far apart for a coefficient between them. " +
                        "Rescale one.");
            }
        }

        foreach ((int t, int pick) in contents.Indices.Index().Where(pick => measured.Contains(pick.Item)))
        {
            contents.Map.Coefficients(t)[pick] = 1;
        }
    }
}
