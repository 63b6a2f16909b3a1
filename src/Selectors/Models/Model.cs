using System.Numerics;
using VarSel.Selectors;

namespace VarSel;

/// <summary>
/// Estimates every variable from the picked ones by least squares, in the data's own units. It never changes, so any
/// number of threads may use one, and <c>Transform</c> and <c>Reconstruct</c> allocate nothing.
/// </summary>
public sealed class Model
{
    private readonly int[] indices;

    internal Model(ModelContents contents)
    {
        Contents = contents;
        indices = contents.Indices;
        Names = contents.Names.AsReadOnly();
        Indices = indices.AsReadOnly();
        Means = contents.Means.AsReadOnly();
        StandardDeviations = contents.StandardDeviations.AsReadOnly();
        RSquared = contents.RSquared.AsReadOnly();
        ResidualStandardDeviations = contents.ResidualStandardDeviations.AsReadOnly();
    }

    /// <summary>The names of all the variables.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The 0-based picks, in the order in which their measurements are passed.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>Each variable's mean; 0 if the model was fitted to a covariance matrix.</summary>
    public IReadOnlyList<double> Means { get; }

    /// <summary>Each variable's standard deviation.</summary>
    public IReadOnlyList<double> StandardDeviations { get; }

    /// <summary>The share of each variable's variance that the picks explain, from 0 to 1. A constant has 1.</summary>
    public IReadOnlyList<double> RSquared { get; }

    /// <summary>The standard deviation of each variable's error, on m − k − 1 degrees of freedom.</summary>
    public IReadOnlyList<double> ResidualStandardDeviations { get; }

    /// <summary>The percentage of the training data's variance that the picks explain.</summary>
    public double VarianceExplained => Contents.VarianceExplained;

    /// <summary>Whether that percentage counts every variable alike. The estimates are the same either way.</summary>
    public bool IsStandardized => Contents.IsStandardized;

    /// <summary>The number of training rows; 0 if the model was fitted to a covariance matrix.</summary>
    public long Rows => Contents.Rows;

    internal ModelContents Contents { get; }

    /// <summary>Fits a model to any subset, such as a selection's <see cref="Selection.Indices"/>.</summary>
    /// <param name="data">The rows, their moments or their covariance matrix.</param>
    /// <param name="subset">
    /// 0-based columns. One that is constant or depends on those before it estimates only itself.
    /// </param>
    /// <param name="options">The variables' names, standardizing and the back end; null for the defaults.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InputException">
    /// The data or the subset cannot be used, or two variables share a name.
    /// </exception>
    public static Model Fit(
        Dataset data,
        IReadOnlyList<int> subset,
        AnalysisOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        int[] columns = options.CheckedSubset(subset, data.Variables);
        return new(Problem.Solve(data, options, problem => LeastSquares.Fit(problem, columns), cancellationToken));
    }

    /// <summary>Reads a model that <see cref="Save(string)"/> wrote, in this or any earlier release.</summary>
    /// <param name="path">The JSON file.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InputException">The file is missing, damaged, not a model, or from a newer release.</exception>
    public static Model Load(string path)
    {
        using FileStream stream = SavedFile.Open(path);
        return new(ModelFormat.Read(stream, path));
    }

    /// <summary>Reads a model from a stream, which stays open.</summary>
    /// <param name="stream">UTF-8 JSON.</param>
    /// <returns>The model.</returns>
    /// <exception cref="InputException">The JSON is damaged, not a model, or from a newer release.</exception>
    public static Model Load(Stream stream) => new(ModelFormat.Read(stream, "The model"));

    /// <summary>Writes the model as JSON that keeps every bit. The file is replaced whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InputException">The file cannot be created there.</exception>
    public void Save(string path)
    {
        using var file = new AtomicFile(path);
        Save(file.Stream);
        file.Commit();
    }

    /// <summary>Writes the model to a stream, which stays open.</summary>
    /// <param name="stream">Receives UTF-8 JSON.</param>
    public void Save(Stream stream) => ModelFormat.Write(Contents, stream);

    /// <summary>How much a variable's estimate rises for each unit that a pick is above its mean.</summary>
    /// <param name="pick">A position in <see cref="Indices"/>.</param>
    /// <param name="variable">The 0-based variable.</param>
    /// <returns>The coefficient.</returns>
    public double Coefficient(int pick, int variable)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)pick, (uint)Indices.Count, nameof(pick));
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)variable, (uint)Names.Count, nameof(variable));
        return Contents.Map.Coefficients(pick)[variable];
    }

    /// <summary>Keeps the picked columns of one row, or of several laid end to end.</summary>
    /// <param name="rows">All the variables of each row.</param>
    /// <param name="picked">Receives the picks of each row. It must not overlap <paramref name="rows"/>.</param>
    /// <exception cref="InputException">The lengths are not of the same number of whole rows.</exception>
    public void Transform(ReadOnlySpan<double> rows, Span<double> picked) => TransformRows(rows, picked);

    /// <inheritdoc cref="Transform(ReadOnlySpan{double}, Span{double})"/>
    public void Transform(ReadOnlySpan<float> rows, Span<float> picked) => TransformRows(rows, picked);

    /// <summary>
    /// Estimates all the variables of one row, or of several laid end to end. Picks come back exactly.
    /// </summary>
    /// <param name="picked">The picks of each row, in the order of <see cref="Indices"/>.</param>
    /// <param name="rows">
    /// Receives all the variables of each row. It must not overlap <paramref name="picked"/>.
    /// </param>
    /// <exception cref="InputException">
    /// The lengths are not of the same number of whole rows, or a value is not finite.
    /// </exception>
    public void Reconstruct(ReadOnlySpan<double> picked, Span<double> rows) => ReconstructRows(picked, rows);

    /// <inheritdoc cref="Reconstruct(ReadOnlySpan{double}, Span{double})"/>
    public void Reconstruct(ReadOnlySpan<float> picked, Span<float> rows) => ReconstructRows(picked, rows);

    private void TransformRows<T>(ReadOnlySpan<T> rows, Span<T> picked)
        where T : unmanaged
    {
        int count = CountRows(picked, rows), k = indices.Length, v = Contents.Means.Length;
        for (int row = 0; row < count; row++)
        {
            for (int t = 0; t < k; t++)
            {
                picked[(row * k) + t] = rows[(row * v) + indices[t]];
            }
        }
    }

    private void ReconstructRows<T>(ReadOnlySpan<T> picked, Span<T> rows)
        where T : unmanaged, INumberBase<T>
    {
        int count = CountRows(picked, rows), k = indices.Length, v = Contents.Means.Length;
        for (int i = 0; i < picked.Length; i++)
        {
            if (!T.IsFinite(picked[i]))
            {
                throw new InputException(
                    $"The value of \"{Contents.Names[indices[i % k]]}\" in row {i / k} (counted from 0) is " +
                    $"{picked[i]}. Every value must be a finite number.");
            }
        }

        for (int row = 0; row < count; row++)
        {
            ReadOnlySpan<T> x = picked.Slice(row * k, k);
            Span<T> y = rows.Slice(row * v, v);
            Contents.Map.Apply(x, y);
            for (int t = 0; t < k; t++)
            {
                y[indices[t]] = x[t];
            }
        }
    }

    private int CountRows<T>(ReadOnlySpan<T> picked, ReadOnlySpan<T> rows)
        where T : unmanaged
    {
        int count = picked.Length / indices.Length, v = Contents.Means.Length;
        if (picked.Length != count * indices.Length || rows.Length != (long)count * v)
        {
            throw new InputException(
                $"A row has {indices.Length} picked values and {v} in all, but the spans hold {picked.Length} and " +
                $"{rows.Length}.");
        }

        return picked.Overlaps(rows)
            ? throw new InputException("The picked values and the rows overlap in memory.")
            : count;
    }
}
