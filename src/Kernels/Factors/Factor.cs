namespace VarSel.Kernels;

/// <summary>
/// The partial Cholesky factor F of the pivots, on any operator. What is left of X once they are projected out is R,
/// with RᵀR = G − FᵀF. This keeps F and that diagonal, O(k·v) numbers, on the host.
/// </summary>
/// <remarks>
/// A row of F comes from a column of G until a nearly dependent pivot would amplify G's rounding past the accuracy
/// contract. If the rows are at hand the factor is then <em>grounded</em>: F is taken from them, as QX.
/// </remarks>
internal sealed class Factor(Cpu cpu, Variance variance) : IDisposable
{
    private readonly SimdKernels simd = cpu.Simd;
    private readonly Workspace<double> diagonal = new();
    private readonly Workspace<double> coefficients = new();

    /// <summary>The pivots, and after them any that were taken back and can be restored.</summary>
    private readonly Workspace<int> pivots = new();
    private readonly PivotTriangle triangle = new(cpu.Simd);
    private readonly NativeBuffer cells = new();
    private FactorImages? images;
    private GramOperator? gram;
    private Matrix rows;
    private double cellError;
    private bool isGrounded;
    private long stamp;
    private (long Stamp, int Rank, int Column, double Error) judged;

    public Cpu Cpu => cpu;

    public Variance Variance => variance;

    public GramOperator Gram => gram ?? throw new InvalidOperationException("The factor has no matrix.");

    /// <summary>The pivots' basis in the rows, if there are rows.</summary>
    public PivotBasis Basis { get; } = new(cpu.Simd);

    public FactorImages Images => images ??= new(this);

    public int Variables => diagonal.Length;

    /// <summary>The number of pivots.</summary>
    public int Rank { get; private set; }

    /// <summary>The most independent columns that there can be.</summary>
    public int MaxRank { get; private set; }

    /// <summary>Changes when the rows of F are all made anew, so that what was derived from them is void.</summary>
    public long Edition { get; private set; }

    /// <summary>The most that a gain may have been off for want of rows, if that passes the contract; else 0.</summary>
    public double GainError { get; private set; }

    public ReadOnlySpan<int> Pivots => pivots.Span[..Rank];

    /// <summary>|x_i|², the diagonal of G.</summary>
    public ReadOnlySpan<double> Totals => Gram.Diagonal;

    /// <summary>|r_i|², which rounding can leave slightly negative.</summary>
    public ReadOnlySpan<double> Diagonal => diagonal.Span;

    /// <summary>F: row t is Xᵀq, with q the unit vector that pivot t adds to the span of those before it.</summary>
    public Matrix Rows => rows.SliceRows(0, Rank);

    /// <summary>Starts on a matrix, with no pivots.</summary>
    /// <param name="source">The matrix. If it holds rows, the factor is grounded on them from the start.</param>
    /// <param name="maxRank">The most independent columns that it can have.</param>
    /// <param name="dataRows">The rows behind it, if they are at hand.</param>
    /// <param name="inputError">The relative error that its cells came with.</param>
    public void Start(GramOperator source, int maxRank, IRows? dataRows = null, double inputError = 0)
    {
        gram = source;
        MaxRank = maxRank;
        cellError = Rounding.Cell + inputError;
        isGrounded = source is IRows;
        Basis.Start(source as IRows ?? dataRows);
        diagonal.CopyFrom(source.Diagonal);
        rows = cells.Matrix(0, Variables);
        pivots.Resize(0);
        (Rank, GainError) = (0, 0);
        Edition = Restamp();
    }

    /// <summary>The first pivots, as an operator needs them.</summary>
    public Deflation At(int rank) =>
        new(Rows.SliceRows(0, rank), gram is IRows ? Basis.Of(Pivots[..rank]) : default, stamp);

    /// <summary>|r_i|² as it was with only the first pivots.</summary>
    public double DiagonalAt(int rank, int column)
    {
        double left = diagonal[column];
        for (int t = Rank - 1; t >= rank; t--)
        {
            left += rows[t, column] * rows[t, column];
        }

        return left;
    }

    /// <summary>The variance that a pivot, or one that was taken back, explains given those before it.</summary>
    public double Gain(int position) =>
        simd.WeightedSquares(rows.SliceRows(0, pivots.Length).Row(position), variance.Weights);

    /// <summary>The cheap half of the test that a column is not constant, a pivot or a combination of pivots.</summary>
    public bool SeemsIndependent(int column) => diagonal[column] > Rounding.Dependent * Totals[column];

    /// <summary>
    /// The whole test, which also makes sure that what is left of the column is not rounding error. It grounds the
    /// factor if G cannot tell.
    /// </summary>
    public bool IsIndependent(int column)
    {
        if (Rank >= MaxRank || !SeemsIndependent(column))
        {
            return false;
        }

        bool isGroundedNow = DiagonalError(column) > Rounding.Pivot * diagonal[column] && TryGround();
        return isGroundedNow ? IsIndependent(column) : diagonal[column] > DiagonalError(column);
    }

    /// <summary>Projects a column out, unless that would add nothing.</summary>
    public bool TryDeflate(int column)
    {
        if (!IsIndependent(column))
        {
            return false;
        }

        double relativeError = DiagonalError(column) / diagonal[column];
        Append(column);
        double gainError = relativeError > Rounding.Gain ? relativeError * Gain(Rank - 1) : 0;
        if (gainError > Rounding.Gain * variance.Total && !isGrounded && !TryGround())
        {
            GainError = Math.Max(GainError, gainError);
        }

        return true;
    }

    /// <summary>Starts again from these columns, and gives the percentage explained after each.</summary>
    public double[] DeflateAll(ReadOnlySpan<int> columns)
    {
        SetRank(0);
        Gram.Prefetch(columns);
        int[] ranks = new int[columns.Length];
        for (int t = 0; t < columns.Length; t++)
        {
            cpu.Team.Cancellation.ThrowIfCancellationRequested();
            TryDeflate(columns[t]);
            ranks[t] = Rank;
        }

        double[] explained = new double[Rank + 1];
        for (int t = 0; t < Rank; t++)
        {
            explained[t + 1] = explained[t] + Gain(t);
        }

        return Array.ConvertAll(ranks, rank => variance.Percent(explained[rank]));
    }

    /// <summary>
    /// Takes back the pivots from <paramref name="rank"/> on, or restores those taken since the last deflation.
    /// </summary>
    public void SetRank(int rank)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rank, pivots.Length);
        if (rank < Rank)
        {
            diagonal.CopyFrom(Totals);
            Rank = 0;
        }

        for (; Rank < rank; Rank++)
        {
            simd.AddProducts(rows.Row(Rank), rows.Row(Rank), -1, overwrite: false, diagonal.Span);
            diagonal[pivots[Rank]] = 0;
        }
    }

    /// <summary>
    /// Makes a pivot the last by Givens rotations, as LINPACK's dchex does. The residual is unchanged, and the last row
    /// of F becomes what that pivot explains given all the others.
    /// </summary>
    public void MoveToEnd(int position)
    {
        pivots.Resize(Rank);
        Restamp();
        if (isGrounded)
        {
            Basis.Of(Pivots);
        }

        for (int t = position; t + 1 < Rank; t++)
        {
            (pivots[t], pivots[t + 1]) = (pivots[t + 1], pivots[t]);
            double a = rows[t, pivots[t]], b = rows[t + 1, pivots[t]], length = double.Hypot(a, b);
            simd.Reflect(rows.Row(t), rows.Row(t + 1), a / length, b / length);
            if (isGrounded)
            {
                Basis.Exchange(t, a / length, b / length);
            }
        }

        triangle.Copy(rows, Pivots, position);
    }

    /// <summary>y = RᵀR·x, for the residual of the first <paramref name="rank"/> pivots.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y, int rank)
    {
        Gram.Multiply(x, y);
        SubtractExplained(x, y, rank);
    }

    /// <summary>y −= FᵀF·x, for the first <paramref name="rank"/> pivots.</summary>
    public void SubtractExplained(ReadOnlySpan<double> x, Span<double> y, int rank)
    {
        Matrix f = rows.SliceRows(0, rank);
        simd.Multiply(f, x, coefficients.Resize(rank));
        simd.AddRows(f, coefficients.Span, -1, y);
    }

    /// <summary>Writes the least-squares coefficients of a column on the pivots.</summary>
    public void Regress(int column, Span<double> beta)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(beta.Length, Rank);
        rows.CopyColumn(column, beta);
        triangle.Solve(beta);
    }

    public void Dispose()
    {
        cells.Dispose();
        Basis.Dispose();
        images?.Dispose();
    }

    /// <summary>
    /// How far rounding may have moved a column's diagonal. An error in G reaches it multiplied by the squared
    /// regression coefficients (Higham 1990), and those are huge once two pivots are nearly dependent.
    /// </summary>
    private double DiagonalError(int column)
    {
        if ((judged.Stamp, judged.Rank, judged.Column) != (stamp, Rank, column))
        {
            ReadOnlySpan<double> totals = Totals;
            double size = totals[column];
            if (!isGrounded)
            {
                Span<double> beta = coefficients.Resize(Rank);
                Regress(column, beta);
                for (int t = 0; t < beta.Length; t++)
                {
                    size += beta[t] * beta[t] * totals[pivots[t]];
                }
            }

            judged = (stamp, Rank, column, cellError * size);
        }

        return judged.Error;
    }

    private void Append(int pivot)
    {
        Restamp();
        pivots.Resize(Rank);
        rows = cells.Extend(Rows, Rank + 1);
        pivots.Add(pivot);
        if (isGrounded)
        {
            Basis.Project(pivots.Span, Rank, rows);
        }
        else
        {
            Span<double> row = rows.Row(Rank);
            Gram.DeflatedColumn(Rows, pivot, row);
            row[pivot] = diagonal[pivot];
            simd.Scale(row, 1 / Math.Sqrt(diagonal[pivot]), row);
        }

        triangle.Copy(rows, pivots.Span, Rank);
        SetRank(Rank + 1);
    }

    private bool TryGround()
    {
        if (isGrounded || !Basis.HasRows)
        {
            return false;
        }

        int rank = Rank;
        SetRank(0);
        isGrounded = true;
        Edition = Restamp();
        Basis.Project(pivots.Span, 0, rows);
        triangle.Copy(rows, pivots.Span, 0);
        SetRank(rank);
        return true;
    }

    private long Restamp() => ++stamp;
}
