namespace VarSel.Kernels;

/// <summary>
/// What is left of X once the pivots are projected out, seen through its Gram matrix RᵀR = G − FᵀF. Each row of F is a
/// column of the partial Cholesky factor of G. This class keeps F and the diagonal, O(k·v) numbers; a back end keeps G
/// or X and supplies the abstract members, none of which moves more than O(v) numbers.
/// </summary>
internal abstract class Residual(SimdKernels simd) : IDisposable
{
    /// <summary>A generous multiple of the rounding error in one cell of G, relative to its columns' norms.</summary>
    private const double GramError = 16 * Epsilon;

    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    private readonly Workspace<double> totals = new();
    private readonly Workspace<double> diagonal = new();
    private readonly Workspace<double> coefficients = new();
    private readonly Workspace<double> spare = new();
    private readonly Workspace<int> pivots = new();

    /// <summary>
    /// The pivots' own columns of F, packed one after another: the Cholesky factor of their block of G.
    /// </summary>
    private readonly Workspace<double> triangle = new();
    private readonly NativeBuffer factorCells = new();
    private Matrix factor;

    public int Variables => totals.Length;

    /// <summary>The relative error that the cells of G came with, if they were rounded to floats.</summary>
    public double InputError { get; set; }

    /// <summary>The number of pivots.</summary>
    public int Rank { get; private set; }

    public ReadOnlySpan<int> Pivots => pivots.Span[..Rank];

    /// <summary>|x_i|², the diagonal of G.</summary>
    public ReadOnlySpan<double> Totals => totals.Span;

    /// <summary>|r_i|², which rounding can leave slightly negative.</summary>
    public ReadOnlySpan<double> Diagonal => diagonal.Span;

    /// <summary>F: row t is Xᵀq, with q the unit vector that pivot t adds to the span of those before it.</summary>
    public Matrix Factor => factor.SliceRows(0, Rank);

    /// <summary>
    /// How many columns <see cref="SquaredColumnNorms"/> does singly in the time of one <see cref="Multiply"/>.
    /// </summary>
    public abstract int ColumnsPerProduct { get; }

    /// <summary>True if pivots are projected out of X itself, so that a small pivot amplifies no rounding.</summary>
    protected abstract bool IsWide { get; }

    public static InputException RidgeTooSmall(double ridge) => new(
        $"The correlation matrix plus {ridge:G3} on its diagonal is singular to rounding. Use a larger noise " +
        "variance.");

    /// <summary>Projects a column out. Its diagonal must be positive.</summary>
    public void Deflate(int pivot)
    {
        factor = factorCells.Extend(Factor, Rank + 1);
        Span<double> row = factor.Row(Rank);
        ComputeFactorRow(pivot, row);
        pivots.Resize(Rank + 1)[Rank] = pivot;
        CopyTriangleRow(Rank);
        Advance();
    }

    /// <summary>
    /// Takes back the pivots from <paramref name="rank"/> on, or restores those taken since the last deflation.
    /// </summary>
    public void SetRank(int rank)
    {
        if (rank < Rank)
        {
            diagonal.CopyFrom(Totals);
            Rank = 0;
        }

        while (Rank < rank)
        {
            Advance();
        }
    }

    /// <summary>
    /// Makes a pivot the last by Givens rotations, as LINPACK's dchex does. The residual is unchanged, and the last row
    /// of F becomes what that pivot explains given all the others.
    /// </summary>
    public void MoveToEnd(int position)
    {
        for (int t = position; t + 1 < Rank; t++)
        {
            (pivots[t], pivots[t + 1]) = (pivots[t + 1], pivots[t]);
            double a = factor[t, pivots[t]], b = factor[t + 1, pivots[t]], length = double.Hypot(a, b);
            Reflect(factor, t, a / length, b / length);
            OnReflected(t, a / length, b / length);
        }

        for (int t = position; t < Rank; t++)
        {
            CopyTriangleRow(t);
        }
    }

    /// <summary>y = RᵀR·x, for the residual of the first <paramref name="rank"/> pivots.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> y, int rank)
    {
        MultiplyGram(x, y);
        Matrix f = factor.SliceRows(0, rank);
        Span<double> projection = coefficients.Resize(rank);
        simd.Multiply(f, x, projection);
        simd.AddRows(f, projection, -1, y);
    }

    /// <summary>
    /// The least-squares coefficients of a column on the pivots, valid until the next call on this residual.
    /// </summary>
    public ReadOnlySpan<double> Regress(int column)
    {
        Span<double> beta = FactorColumn(column);
        for (int t = Rank - 1; t >= 0; t--)
        {
            ReadOnlySpan<double> row = TriangleRow(t);
            beta[t] /= row[t];
            simd.AddScaled(row[..t], -beta[t], beta[..t]);
        }

        return beta;
    }

    /// <summary>
    /// How far rounding may have moved a column's diagonal. An error in G reaches it multiplied by the squared
    /// regression coefficients (Higham 1990), and those are huge once two pivots are nearly dependent.
    /// </summary>
    public double DiagonalError(int column)
    {
        double size = totals[column];
        ReadOnlySpan<double> beta = IsWide ? default : Regress(column);
        for (int t = 0; t < beta.Length; t++)
        {
            size += beta[t] * beta[t] * totals[pivots[t]];
        }

        return (GramError + InputError) * size;
    }

    /// <summary>Writes a column of G.</summary>
    public abstract void GramColumn(int column, Span<double> values);

    /// <summary>
    /// For each listed column i (ascending, none twice), sets norms[i] = Σ_j weight_j·(RᵀR)²_ji: the numerator of its
    /// Rayleigh quotient, computed afresh and not by a recursion. Other entries are left alone. The weights stay the
    /// same from one <see cref="Reweigh"/> to the next.
    /// </summary>
    public abstract void SquaredColumnNorms(
        ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms);

    /// <summary>Announces other weights, so that anything computed from the old ones is dropped.</summary>
    public virtual void Reweigh()
    {
    }

    /// <summary>
    /// For each column i with a scale above 0, the least of 1 and |G_ij|·scale_i·scale_j over the j with one too.
    /// </summary>
    public abstract void SmallestCorrelations(ReadOnlySpan<double> scales, Span<double> smallest);

    /// <summary>Factors C = S·G·S + ridge·I, with S = diag(scales), and writes the diagonal of C⁻¹.</summary>
    /// <exception cref="InputException">From <see cref="RidgeTooSmall"/>.</exception>
    public abstract void Invert(ReadOnlySpan<double> scales, double ridge, Span<double> inverseDiagonal);

    /// <summary>Writes a column of the C⁻¹ of the latest <see cref="Invert"/>.</summary>
    public abstract void InverseColumn(int column, Span<double> values);

    public virtual void Dispose() => factorCells.Dispose();

    /// <summary>Starts on a new matrix, with no pivots.</summary>
    protected void Begin(ReadOnlySpan<double> gramDiagonal)
    {
        totals.CopyFrom(gramDiagonal);
        diagonal.CopyFrom(gramDiagonal);
        factor = factorCells.Matrix(0, Variables);
        Rank = 0;
        InputError = 0;
    }

    /// <summary>y = G·x.</summary>
    protected abstract void MultiplyGram(ReadOnlySpan<double> x, Span<double> y);

    /// <summary>
    /// Writes row <see cref="Rank"/> of F, (G − FᵀF)·e_pivot / √d_pivot. A back end that keeps its own rows stores it
    /// at that index, over any that was taken back.
    /// </summary>
    protected abstract void ComputeFactorRow(int pivot, Span<double> row);

    /// <summary>Tells a back end that keeps its own rows to do to them what <see cref="Reflect"/> did to F.</summary>
    protected virtual void OnReflected(int row, double cosine, double sine)
    {
    }

    /// <summary>Replaces a row, a, and the next, b, by cosine·a + sine·b and sine·a − cosine·b.</summary>
    protected void Reflect(Matrix rows, int row, double cosine, double sine)
    {
        Span<double> a = rows.Row(row), b = rows.Row(row + 1);
        spare.CopyFrom(a);
        simd.Scale(a, cosine, a);
        simd.AddScaled(b, sine, a);
        simd.Scale(b, -cosine, b);
        simd.AddScaled(spare.Span, sine, b);
    }

    /// <summary>A column of F, in scratch that the next call on this residual reuses.</summary>
    protected Span<double> FactorColumn(int column)
    {
        Span<double> values = coefficients.Resize(Rank);
        factor.CopyColumn(column, values);
        return values;
    }

    private void Advance()
    {
        simd.AddProducts(factor.Row(Rank), factor.Row(Rank), -1, overwrite: false, diagonal.Span);
        diagonal[pivots[Rank++]] = 0;
    }

    private Span<double> TriangleRow(int t) => triangle.Span.Slice((int)(t * (t + 1L) / 2), t + 1);

    private void CopyTriangleRow(int t)
    {
        triangle.Resize(Math.Max(triangle.Length, checked((int)((t + 1L) * (t + 2) / 2))));
        factor.CopyColumn(pivots[t], TriangleRow(t));
    }
}
