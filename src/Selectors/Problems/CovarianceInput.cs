namespace VarSel.Selectors;

/// <summary>Checks that a matrix can be a covariance matrix, and turns it into a scaled Gram matrix.</summary>
internal sealed class CovarianceInput : IDisposable
{
    private readonly NativeBuffer gramCells = new();
    private readonly NativeBuffer trialCells = new();
    private readonly Workspace<double> unitScales = new();

    public Matrix Read(Cpu cpu, MatrixView c, AnalysisOptions options, ColumnMeans columns)
    {
        int v = c.Columns;
        if (c.Rows != v)
        {
            throw new InputException(
                $"A covariance matrix must be square, but this has {c.Rows} rows and {v} columns.");
        }

        if (ColumnMeans.FindNotFinite(c, 0) is { } notFinite)
        {
            throw notFinite;
        }

        // Rounding of the cells to their precision can account for this much of a correlation, and no more.
        double tolerance = c.IsSingle ? 1e-6 : 1e-10;
        columns.Reset(v);
        unitScales.Resize(v);
        for (int j = 0; j < v; j++)
        {
            if (c[j, j] < 0)
            {
                throw NotSemiDefinite($"the variance of column {options.Describe(j)} is negative");
            }

            columns.Scale[j] = c[j, j] > 0 ? ColumnMeans.ScaleFor(Math.Sqrt(c[j, j])) : 1;
            unitScales[j] = c[j, j] > 0 ? 1 / (Math.Sqrt(c[j, j]) * columns.Scale[j]) : 0;
        }

        Matrix gram = gramCells.Matrix(v, v);
        for (int i = 0; i < v; i++)
        {
            for (int j = i; j < v; j++)
            {
                gram[i, j] = Cell(c, i, j, tolerance, options) * columns.Scale[i] * columns.Scale[j];
            }
        }

        // The correlations, lifted by the most that rounding can lower an eigenvalue, must have a Cholesky factor.
        Matrix trial = trialCells.Matrix(v, v);
        TriangleUpdate.Run(cpu, trial, overwrite: true, gram, unitScales.Span, 0, unitScales.Span);
        for (int j = 0; j < v; j++)
        {
            trial[j, j] += tolerance * Math.Sqrt(v);
        }

        int order = Cholesky.Factor(cpu, trial);
        return order == v
            ? gram
            : throw NotSemiDefinite(
                $"column {options.Describe(order)} and those before it have a combination with negative variance. If " +
                "its values were rounded, supply more digits");
    }

    public void Dispose()
    {
        gramCells.Dispose();
        trialCells.Dispose();
    }

    private static double Cell(MatrixView c, int i, int j, double tolerance, AnalysisOptions options)
    {
        double upper = c[i, j], lower = c[j, i], limit = Math.Sqrt(c[i, i]) * Math.Sqrt(c[j, j]);
        if (Math.Abs(upper - lower) > tolerance * limit)
        {
            throw new InputException(
                $"The covariance matrix is not symmetric: for columns {options.Describe(i)} and " +
                $"{options.Describe(j)} it has {upper} above the diagonal and {lower} below.");
        }

        return Math.Abs(upper) <= (1 + tolerance) * limit
            ? upper + ((lower - upper) / 2)
            : throw NotSemiDefinite(
                $"columns {options.Describe(i)} and {options.Describe(j)} have a correlation beyond ±1");
    }

    private static InputException NotSemiDefinite(string reason) =>
        new($"The covariance matrix is not positive semi-definite: {reason}.");
}
