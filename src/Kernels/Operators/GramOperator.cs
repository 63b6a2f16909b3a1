namespace VarSel.Kernels;

/// <summary>
/// The Gram matrix G = XᵀX as its diagonal, its columns and a product. An operator may hold G or the rows, here or on a
/// device. It is only ever read, so methods, refinement and branch and bound all share it.
/// </summary>
internal abstract class GramOperator(SimdKernels simd)
{
    private readonly Workspace<double> diagonal = new();
    private readonly Workspace<double> unitScales = new();
    private readonly Workspace<double> deflated = new();
    private readonly Workspace<double> coefficients = new();

    public int Variables => diagonal.Length;

    /// <summary>The number of first columns that can be picked. Any others are there only to be explained.</summary>
    public virtual int Candidates => Variables;

    /// <summary>|x_i|².</summary>
    public ReadOnlySpan<double> Diagonal => diagonal.Span;

    /// <summary>1/|x_i|, or 0 for a constant column.</summary>
    public ReadOnlySpan<double> UnitScales => unitScales.Span;

    protected SimdKernels Simd => simd;

    /// <summary>Writes a column of G.</summary>
    public abstract void Column(int column, Span<double> values);

    /// <summary>Announces columns that will be asked for, to an operator that computes a batch faster.</summary>
    public virtual void Prefetch(ReadOnlySpan<int> columns)
    {
    }

    /// <summary>y = G·x.</summary>
    public abstract void Multiply(ReadOnlySpan<double> x, Span<double> y);

    /// <summary>The same for each row of x.</summary>
    public virtual void Multiply(Matrix x, Matrix y)
    {
        for (int i = 0; i < x.Rows; i++)
        {
            Multiply(x.Row(i), y.Row(i));
        }
    }

    /// <summary>How many columns of a residual of this rank take as long as one product.</summary>
    public abstract int ColumnsPerProduct(int rank);

    /// <summary>
    /// For each listed column i, sets norms[i] = Σ_j weight_j·(G − FᵀF)²_ji: the numerator of its Rayleigh quotient,
    /// computed afresh and not by a recursion. Other entries are left alone.
    /// </summary>
    public virtual void SquaredColumnNorms(
        Deflation deflation, ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms)
    {
        Prefetch(columns);
        Span<double> values = deflated.Resize(Variables);
        foreach (int column in columns)
        {
            DeflatedColumn(deflation.Factor, column, values);
            norms[column] = simd.WeightedSquares(values, weights);
        }
    }

    /// <summary>Writes a column of G − FᵀF.</summary>
    public void DeflatedColumn(Matrix factor, int column, Span<double> values)
    {
        Column(column, values);
        factor.CopyColumn(column, coefficients.Resize(factor.Rows));
        simd.AddRows(factor, coefficients.Span, -1, values);
    }

    /// <summary>Writes a column of the correlations plus ridge·I.</summary>
    public void CorrelationColumn(int column, double ridge, Span<double> values)
    {
        Column(column, values);
        simd.AddProducts(values, UnitScales, UnitScales[column], overwrite: true, values);
        values[column] += ridge;
    }

    /// <summary>Starts on a new matrix.</summary>
    protected virtual void Begin(ReadOnlySpan<double> gramDiagonal)
    {
        diagonal.CopyFrom(gramDiagonal);
        Span<double> scales = unitScales.Resize(Variables);
        for (int j = 0; j < scales.Length; j++)
        {
            scales[j] = gramDiagonal[j] > 0 ? 1 / Math.Sqrt(gramDiagonal[j]) : 0;
        }
    }
}
