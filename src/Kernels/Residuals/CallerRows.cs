namespace VarSel.Kernels;

/// <summary>
/// The caller's rows, for as long as a call lasts. A Gram matrix knows a column with the share s of its squares left
/// only to about ε/s, and the rows know it to ε/√s, so they can settle a contest that the Gram matrix cannot.
/// </summary>
internal sealed unsafe class CallerRows(Cpu cpu) : IDisposable
{
    private readonly NativeBuffer basisCells = new();
    private readonly NativeBuffer productCells = new();
    private readonly NativeBuffer scratchCells = new();
    private byte* first;
    private (bool IsSingle, int Rows, int Columns, (long, long) Strides) shape;

    public bool AreAtHand => first != null;

    private MatrixView View => new(in *first, shape.IsSingle, shape.Rows, shape.Columns, shape.Strides);

    /// <summary>Runs a job with the rows at hand. An empty view stands for none.</summary>
    public T Lend<TState, T>(MatrixView rows, TState state, Func<TState, T> job)
    {
        fixed (byte* pinned = &rows.First)
        {
            first = pinned;
            shape = (rows.IsSingle, rows.Rows, rows.Columns, (rows.RowStride, rows.ColumnStride));
            try
            {
                return job(state);
            }
            finally
            {
                first = null;
            }
        }
    }

    /// <summary>
    /// Sets scores[i] = Σ_j weight_j·(x_jᵀr_i)² / |r_i|² for each listed i, with r_i formed explicitly.
    /// </summary>
    public void RayleighQuotients(
        Centring centring,
        ReadOnlySpan<int> pivots,
        ReadOnlySpan<int> columns,
        ReadOnlySpan<double> weights,
        Span<double> scores)
    {
        int rank = pivots.Length;
        Matrix basis = basisCells.Matrix(rank + columns.Length, shape.Rows);
        for (int t = 0; t < rank; t++)
        {
            UnitResidual(centring, pivots[t], basis.SliceRows(0, t), basis.SliceRows(t, 1));
        }

        for (int i = 0; i < columns.Length; i++)
        {
            UnitResidual(centring, columns[i], basis.SliceRows(0, rank), basis.SliceRows(rank + i, 1));
        }

        Matrix products = productCells.Matrix(shape.Columns, columns.Length);
        cpu.Matrices.MultiplyCentred(View, centring, basis.SliceRows(rank, columns.Length).View.Transposed, products);
        for (int i = 0; i < columns.Length; i++)
        {
            products.CopyColumn(i, Scratch(shape.Columns));
            scores[columns[i]] = cpu.Simd.WeightedSquares(Scratch(shape.Columns), weights);
        }
    }

    public void Dispose()
    {
        basisCells.Dispose();
        productCells.Dispose();
        scratchCells.Dispose();
    }

    private Span<double> Scratch(int length) => scratchCells.Matrix(1, length).Row(0);

    private void UnitResidual(Centring centring, int column, Matrix basis, Matrix target)
    {
        cpu.CentreTransposed(View.SliceColumns(column, 1), centring.Slice(column, 1), target);
        Span<double> r = target.Row(0), overlaps = Scratch(basis.Rows);
        cpu.Simd.ProjectOut(basis, overlaps, r);
        double length = Math.Sqrt(cpu.Simd.Dot(r, r));
        cpu.Simd.Scale(r, length > 0 ? 1 / length : 0, r);
    }
}
