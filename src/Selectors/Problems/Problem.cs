namespace VarSel.Selectors;

/// <summary>
/// A data set loaded on a back end, and the weights that say how much each column's variance counts. The residual is
/// of columns scaled by powers of two; no criterion depends on a candidate's own scale, so the weights alone undo that
/// scaling or standardize.
/// </summary>
internal sealed class Problem : IDisposable
{
    /// <summary>A column with this share of its sum of squares left, or less, counts as explained.</summary>
    private const double Dependent = 1e-10;

    private readonly Engine engine;
    private readonly CovarianceInput covariance = new();
    private readonly Workspace<double> weights = new();
    private readonly Workspace<double> unitScales = new();
    private readonly Workspace<double> precision = new();
    private Residual? residual;
    private Lanczos? lanczos;
    private bool isInverted;
    private bool isDisposed;
    private int isBusy;

    public Problem(AnalysisOptions options)
    {
        if (options.NoiseVariance is not (> 0 and < 1e100))
        {
            throw new InputException($"The noise variance σ² must be above 0 and finite, not {options.NoiseVariance}.");
        }

        Options = options;
        engine = new Engine(options);
        Rows = new CallerRows(engine.Cpu);
    }

    public AnalysisOptions Options { get; }

    public Engine Engine => engine;

    public SimdKernels Simd => engine.Cpu.Simd;

    public Residual Residual => residual ?? throw new InvalidOperationException("No data is loaded.");

    public ColumnMeans Columns { get; } = new();

    public CallerRows Rows { get; }

    public Lanczos Lanczos => lanczos ??= new Lanczos(this);

    public int Variables => Columns.Variables;

    /// <summary>The most independent columns that there can be: m centred rows span m − 1 dimensions.</summary>
    public int MaxRank => (int)Math.Min(Variables, Columns.Rows == 0 ? Variables : Columns.Rows - 1);

    /// <summary>The variance of the data is Σ weight_j·|x_j|².</summary>
    public ReadOnlySpan<double> Weights => weights.Span;

    /// <summary>1/|x_j|, or 0 for a constant column.</summary>
    public ReadOnlySpan<double> UnitScales => unitScales.Span;

    public double TotalVariance { get; private set; }

    /// <summary>Unless standardized, weights measure the data's own units times this.</summary>
    public double CommonScale { get; private set; }

    /// <summary>The diagonal of C⁻¹, with C the correlations plus σ²·I. It is computed once for each load.</summary>
    public ReadOnlySpan<double> PrecisionDiagonal
    {
        get
        {
            if (!isInverted)
            {
                Residual.Invert(UnitScales, Options.NoiseVariance, precision.Resize(Variables));
                isInverted = true;
            }

            return precision.Span;
        }
    }

    /// <summary>From about v = 3m, two m×m×v products cost less than the one v×v×m.</summary>
    public static bool IsWide(MatrixView rows, AnalysisOptions options) =>
        options.UsesWideForm ?? rows.Columns >= 3L * rows.Rows;

    /// <summary>Loads the data for one job, in a workspace of its own.</summary>
    public static T Solve<T>(
        Dataset data, AnalysisOptions options, Func<Problem, T> job, CancellationToken cancellation)
    {
        using var problem = new Problem(options);
        return problem.Solve(data, job, static (problem, job) => job(problem), cancellation);
    }

    /// <summary>
    /// Loads the data and runs a job on it; both again on the CPU if an automatically chosen device fails.
    /// </summary>
    public T Solve<TState, T>(Dataset data, TState state, Func<Problem, TState, T> job, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (Interlocked.Exchange(ref isBusy, 1) != 0)
        {
            throw new InvalidOperationException("A selector serves one call at a time. Give each thread its own.");
        }

        try
        {
            using MomentsLease lease = data.Moments is { } moments ? moments.Read(cancellation) : default;
            engine.Cpu.Team.Cancellation = cancellation;
            while (true)
            {
                try
                {
                    RequireShape(data);
                    Load(data);
                    Weigh();
                    return Rows.Lend(
                        data.IsCovariance ? default : data.Matrix,
                        (Problem: this, job, state),
                        static call => call.job(call.Problem, call.state));
                }
                catch (BackendException failure) when (engine.TryFallBack(failure))
                {
                    residual = null;
                }
            }
        }
        finally
        {
            Volatile.Write(ref isBusy, 0);
        }
    }

    /// <summary>Puts one row or more on the back end, whether or not they vary.</summary>
    public void Load(Dataset data)
    {
        ThrowIfCancelled();
        isInverted = false;
        if (data.Moments is { } moments)
        {
            Columns.CopyFrom(moments.Columns);
            residual = engine.DeviceFor(0, Variables).LoadGram(moments.Gram);
        }
        else if (data.IsCovariance)
        {
            Matrix gram = covariance.Read(engine.Cpu, data.Matrix, Options, Columns);
            residual = engine.DeviceFor(0, Variables).LoadGram(gram);
            residual.InputError = covariance.RelativeError;
        }
        else
        {
            Columns.Survey(engine.Cpu, data.Matrix, 0, Options.VariableNames);
            Device device = engine.DeviceFor(data.Matrix.Rows, Variables);
            residual = IsWide(data.Matrix, Options)
                ? device.LoadWide(data.Matrix, Columns.CentreOnMeans())
                : device.LoadTall(data.Matrix, Columns.CentreOnMeans());
        }
    }

    public void ThrowIfCancelled() => engine.Cpu.Team.Cancellation.ThrowIfCancellationRequested();

    /// <summary>The cheap half of the test that a column is not constant, a pivot or a combination of pivots.</summary>
    public bool SeemsIndependent(int column) => Residual.Diagonal[column] > Dependent * Residual.Totals[column];

    /// <summary>The whole test, which also makes sure that what is left of the column is not rounding error.</summary>
    public bool IsIndependent(int column) =>
        Residual.Rank < MaxRank && SeemsIndependent(column)
            && Residual.Diagonal[column] > Residual.DiagonalError(column);

    /// <summary>Projects a column out, unless that would add nothing.</summary>
    public bool TryDeflate(int column)
    {
        bool isIndependent = IsIndependent(column);
        if (isIndependent)
        {
            Residual.Deflate(column);
        }

        return isIndependent;
    }

    /// <summary>The variance that the pivot at this position explains, given those before it.</summary>
    public double Gain(int position) => Simd.WeightedSquares(Residual.Factor.Row(position), Weights);

    /// <summary>A variance as a percentage of the total, which rounding cannot take past 100.</summary>
    public double Percent(double variance) => Math.Min(100, 100 * variance / TotalVariance);

    /// <summary>Starts again from these columns, and gives the percentage explained after each.</summary>
    public double[] DeflateAll(ReadOnlySpan<int> columns)
    {
        Residual.SetRank(0);
        double[] curve = new double[columns.Length];
        double explained = 0;
        for (int t = 0; t < columns.Length; t++)
        {
            ThrowIfCancelled();
            explained += TryDeflate(columns[t]) ? Gain(Residual.Rank - 1) : 0;
            curve[t] = Percent(explained);
        }

        return curve;
    }

    /// <summary>Writes a column of C, the correlations plus σ²·I.</summary>
    public void CorrelationColumn(int column, double ridge, Span<double> values)
    {
        Residual.GramColumn(column, values);
        Simd.AddProducts(values, UnitScales, UnitScales[column], overwrite: true, values);
        values[column] += ridge;
    }

    public void Dispose()
    {
        isDisposed = true;
        engine.Dispose();
        covariance.Dispose();
        Rows.Dispose();
        lanczos?.Dispose();
    }

    private void RequireShape(Dataset data)
    {
        long rows = data.Moments?.Rows ?? data.Matrix.Rows;
        if (rows == 0 || data.Variables == 0)
        {
            throw new InputException($"The data is empty: it has {rows} rows and {data.Variables} columns.");
        }

        if (rows == 1 && !data.IsCovariance)
        {
            throw new InputException("The data has only one row, so nothing varies. At least two rows are needed.");
        }

        if (Options.VariableNames is { } names && names.Count != data.Variables)
        {
            throw new InputException($"There are {names.Count} variable names for {data.Variables} columns.");
        }
    }

    private void Weigh()
    {
        ReadOnlySpan<double> totals = Residual.Totals;
        weights.Resize(Variables);
        unitScales.Resize(Variables);
        CommonScale = double.PositiveInfinity;
        for (int j = 0; j < Variables; j++)
        {
            unitScales[j] = totals[j] > 0 ? 1 / Math.Sqrt(totals[j]) : 0;
            CommonScale = totals[j] > 0 ? Math.Min(CommonScale, Columns.Scale[j]) : CommonScale;
        }

        if (double.IsInfinity(CommonScale))
        {
            throw new InputException("Every column is constant, so there is no variance to explain.");
        }

        for (int j = 0; j < Variables; j++)
        {
            double scale = Options.Standardize || totals[j] <= 0 ? unitScales[j] : CommonScale / Columns.Scale[j];
            weights[j] = scale * scale;
        }

        TotalVariance = Simd.Dot(totals, Weights);
    }
}
