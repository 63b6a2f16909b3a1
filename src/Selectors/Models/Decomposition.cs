using VarSel.Selectors;

namespace VarSel;

/// <summary>
/// FSCA's components and loadings: the centred data is about M·Uᵀ, as in PCA. Component t is what is left of pick t
/// once the earlier picks are projected out, so the components are orthogonal, and each is in the units of its pick.
/// </summary>
public sealed class Decomposition
{
    private Decomposition(double[,] components, double[,] loadings)
    {
        Components = components;
        Loadings = loadings;
    }

    /// <summary>M, indexed [row, component].</summary>
    public double[,] Components { get; }

    /// <summary>U, indexed [variable, component].</summary>
    public double[,] Loadings { get; }

    /// <summary>Decomposes the rows on any subset, such as a selection's <see cref="Selection.Indices"/>.</summary>
    /// <param name="rows">The observations.</param>
    /// <param name="subset">0-based columns. One that is constant or depends on those before it gets zeros.</param>
    /// <param name="options">The back end; null for the default. Standardizing changes nothing here.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>One component for each column of the subset.</returns>
    /// <exception cref="InputException">The data or the subset cannot be used.</exception>
    public static Decomposition Compute(
        MatrixView rows,
        IReadOnlyList<int> subset,
        AnalysisOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        int[] picks = options.CheckedSubset(subset, rows.Columns);
        (double[,] loadings, ColumnMeans means) =
            Problem.Solve(rows, options, problem => (LoadingsOf(problem, picks), problem.Columns), cancellationToken);

        double[,] components = new double[rows.Rows, picks.Length];
        for (int i = 0; i < rows.Rows; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int t = 0; t < picks.Length; t++)
            {
                double left = rows[i, picks[t]] - means.Origin[picks[t]] - means.Offset[picks[t]];
                for (int s = 0; s < t; s++)
                {
                    left -= components[i, s] * loadings[picks[t], s];
                }

                components[i, t] = loadings[picks[t], t] == 0 ? 0 : left;
            }
        }

        return new(components, loadings);
    }

    private static double[,] LoadingsOf(Problem problem, int[] picks)
    {
        double[,] loadings = new double[problem.Variables, picks.Length];
        Span<double> scale = problem.Columns.Scale;
        for (int t = 0; t < picks.Length; t++)
        {
            ReadOnlySpan<double> row = problem.TryDeflate(picks[t])
                ? problem.Residual.Factor.Row(problem.Residual.Rank - 1)
                : [];
            for (int j = 0; j < row.Length; j++)
            {
                loadings[j, t] = row[j] / row[picks[t]] * scale[picks[t]] / scale[j];
            }
        }

        return loadings;
    }
}
