using System.Diagnostics.CodeAnalysis;
using VarSel.Selectors;

namespace VarSel;

/// <summary>
/// FSCA's components and loadings: the centred data is about M·Uᵀ, as in PCA. Component t is what is left of pick t
/// once the earlier picks are projected out, so the components are orthogonal, and each is in the units of its pick.
/// </summary>
public sealed class Decomposition
{
    internal Decomposition(
        MatrixView rows, ColumnLayout layout, int[] picks, double[,] loadings, CancellationToken cancellation)
    {
        int first = layout.FirstVariable, variables = loadings.GetLength(0) - first;
        int[][] bands = layout.BandsOf(picks) ?? Array.ConvertAll(picks, pick => new[] { pick });
        ColumnMeans means = layout.Means;
        Loadings = new double[variables, picks.Length];
        Array.Copy(loadings, (long)first * picks.Length, Loadings, 0, Loadings.LongLength);
        Components = new double[rows.Rows, picks.Length];
        for (int i = 0; i < rows.Rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int t = 0; t < picks.Length; t++)
            {
                double left = 0;
                foreach (int j in bands[t])
                {
                    left += (rows[i, j] - means.Origin[first + j] - means.Offset[first + j]) / bands[t].Length;
                }

                for (int s = 0; s < t; s++)
                {
                    left -= Components[i, s] * loadings[picks[t], s];
                }

                Components[i, t] = loadings[picks[t], t] == 0 ? 0 : left;
            }
        }
    }

    /// <summary>M, indexed [row, component]. From moments or a covariance matrix it has no rows.</summary>
    public double[,] Components { get; }

    /// <summary>U, indexed [variable, component].</summary>
    public double[,] Loadings { get; }

    /// <summary>Decomposes the data on any subset, such as a selection's <see cref="Selection.Indices"/>.</summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="subset">0-based columns. One that is constant or depends on those before it gets zeros.</param>
    /// <param name="options">The back end; null for the default. Standardizing changes nothing here.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>One component for each column of the subset.</returns>
    /// <exception cref="InputException">The data or the subset cannot be used.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "A view matches the older overload exactly.")]
    public static Decomposition Compute(
        Dataset data,
        IReadOnlyList<int> subset,
        AnalysisOptions? options = null,
        CancellationToken cancellationToken = default) =>
        Analysis.Once(data, options, analysis => analysis.Decompose(subset, cancellationToken), cancellationToken);

    /// <inheritdoc cref="Compute(Dataset, IReadOnlyList{int}, AnalysisOptions?, CancellationToken)"/>
    public static Decomposition Compute(
        MatrixView rows,
        IReadOnlyList<int> subset,
        AnalysisOptions? options = null,
        CancellationToken cancellationToken = default) => Compute((Dataset)rows, subset, options, cancellationToken);

    internal static double[,] LoadingsOf(AnalysedData data, int[] picks)
    {
        Factor factor = data.Start(data.GramFor(picks.Length));
        factor.DeflateAll(picks);
        double[,] loadings = new double[factor.Variables, picks.Length];
        Span<double> scale = data.Layout.Means.Scale;
        for (int t = 0; t < picks.Length; t++)
        {
            int position = factor.Pivots.IndexOf(picks[t]);
            ReadOnlySpan<double> row = position >= 0 ? factor.Rows.Row(position) : [];
            for (int j = 0; j < row.Length; j++)
            {
                loadings[j, t] = row[j] / row[picks[t]] * scale[picks[t]] / scale[j];
            }
        }

        return loadings;
    }
}
