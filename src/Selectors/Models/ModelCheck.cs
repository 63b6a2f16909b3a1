using System.Numerics.Tensors;

namespace VarSel;

/// <summary>
/// How well a model reconstructs rows in which every variable was measured: the way to see a process drift from its
/// model. It accumulates over blocks of rows, for one thread at a time.
/// </summary>
public sealed class ModelCheck
{
    private readonly Model model;
    private readonly SimdKernels simd = SimdKernels.Widest;
    private readonly double[] scales;
    private readonly double[] weights;
    private readonly double[] squaredErrors;
    private readonly double[] scratch;
    private readonly double[] difference;
    private readonly double[] picked;
    private readonly double trainingVariance;
    private double variance;

    /// <summary>Starts with no rows.</summary>
    /// <param name="model">The model to check.</param>
    public ModelCheck(Model model)
    {
        this.model = model ?? throw new ArgumentNullException(nameof(model));

        // Errors are summed in units of each variable's own spread, where their squares cannot overflow.
        double[] deviations = model.Contents.StandardDeviations;
        double largest = deviations.Max();
        scales = Array.ConvertAll(deviations, deviation => 1 / (deviation > 0 ? deviation : largest));
        weights = Array.ConvertAll(deviations, deviation =>
            model.IsStandardized ? Math.Sign(deviation) : deviation > 0 ? Math.Pow(deviation / largest, 2) : 1);
        trainingVariance = weights.Where((_, j) => deviations[j] > 0).Sum();
        squaredErrors = new double[scales.Length];
        scratch = new double[scales.Length];
        difference = new double[scales.Length];
        picked = new double[model.Indices.Count];
    }

    /// <summary>The number of rows so far.</summary>
    public long Rows { get; private set; }

    /// <summary>
    /// The percentage of the rows' variance about the model's means that it explained. It is negative where the means
    /// alone would do better, and NaN before any row.
    /// </summary>
    public double VarianceExplained =>
        Rows == 0 ? double.NaN : variance > 0 ? 100 * (1 - (simd.Dot(squaredErrors, weights) / variance)) : 100;

    /// <summary>The root mean square error of one variable so far, in its own units.</summary>
    /// <param name="variable">The 0-based variable.</param>
    /// <returns>The error, to compare with <see cref="Model.ResidualStandardDeviations"/>.</returns>
    public double RootMeanSquareError(int variable) => Math.Sqrt(squaredErrors[variable] / Rows) / scales[variable];

    /// <summary>Reconstructs rows from their own picks and adds up the errors, without allocating.</summary>
    /// <param name="rows">All the model's variables, in its order.</param>
    /// <param name="rowErrors">
    /// Empty, or receives each row's squared error as a percentage of the training variance. On the training rows it
    /// averages about 100 less <see cref="Model.VarianceExplained"/>.
    /// </param>
    /// <exception cref="InputException">A length is wrong or a value is not finite. Nothing was added.</exception>
    public void Add(MatrixView rows, Span<double> rowErrors = default)
    {
        if (rows.Columns != scales.Length || !(rowErrors.IsEmpty || rowErrors.Length == rows.Rows))
        {
            throw new InputException(
                $"The model has {scales.Length} variables, but there are {rows.Rows} rows of {rows.Columns}, and " +
                $"room for {rowErrors.Length} row errors.");
        }

        for (int i = 0; i < rows.Rows; i++)
        {
            if (!TensorPrimitives.IsFiniteAll(rows.ReadRow(i, 0, scratch)))
            {
                throw ColumnMeans.FindNotFinite(rows, Rows)!;
            }
        }

        for (int i = 0; i < rows.Rows; i++)
        {
            double error = AddRow(rows.ReadRow(i, 0, scratch));
            if (!rowErrors.IsEmpty)
            {
                rowErrors[i] = 100 * error / trainingVariance;
            }
        }
    }

    private double AddRow(ReadOnlySpan<double> row)
    {
        model.Contents.Means.CopyTo(difference, 0);
        variance += DistanceFrom(row);

        model.Transform(row, picked);
        model.Reconstruct(picked, difference);
        double error = DistanceFrom(row);
        simd.AddProducts(difference, difference, 1, overwrite: false, squaredErrors);
        Rows++;
        return error;
    }

    /// <summary>
    /// Turns the estimate in <see cref="difference"/> into its scaled error, and gives the weighted square.
    /// </summary>
    private double DistanceFrom(ReadOnlySpan<double> row)
    {
        simd.AddScaled(row, -1, difference);
        simd.Multiply(difference, scales, difference);
        return simd.WeightedSquares(difference, weights);
    }
}
