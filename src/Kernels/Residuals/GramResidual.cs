namespace VarSel.Kernels;

/// <summary>The Gram form on the CPU: the upper triangle of G, which is only ever read.</summary>
internal sealed class GramResidual(Cpu cpu) : Residual(cpu.Simd)
{
    private readonly Workspace<double> scratch = new();
    private readonly NativeBuffer ridged = new();
    private readonly NativeBuffer inverseCells = new();
    private Matrix gram;
    private Matrix inverseFactor;

    // A lone column costs a strided read of G, about as slow as 16 rows of F, and then F itself. A product reads half
    // of G from memory on every thread, at about half the speed of cached rows.
    public override int ColumnsPerProduct => Variables / (2 * (16 + Rank));

    protected override bool IsWide => false;

    public void Load(Matrix upperTriangle)
    {
        gram = upperTriangle;
        Span<double> totals = scratch.Resize(gram.Rows);
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = gram[i, i];
        }

        Begin(totals);
    }

    public override void GramColumn(int column, Span<double> values) => gram.CopySymmetricColumn(column, values);

    public override void SquaredColumnNorms(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms)
    {
        // One sweep of the triangle scores every column in the time that a fraction of them take singly.
        Span<double> values = scratch.Span;
        bool sweeps = columns.Length > Variables / (Rank == 0 || Variables > 256 ? 8 : 2);
        if (sweeps)
        {
            cpu.Vectors.SquaredColumnNorms(gram, Factor, weights, values);
        }

        foreach (int column in columns)
        {
            if (!sweeps)
            {
                ResidualColumn(column, values);
            }

            norms[column] = sweeps ? values[column] : cpu.Simd.WeightedSquares(values, weights);
        }
    }

    public override void SmallestCorrelations(ReadOnlySpan<double> scales, Span<double> smallest)
    {
        smallest.Fill(1);
        Correlations.LowerMinima(gram, 0, 0, scales, smallest);
    }

    public override void Invert(ReadOnlySpan<double> scales, double ridge, Span<double> inverseDiagonal)
    {
        Matrix c = ridged.Matrix(Variables, Variables);
        inverseFactor = inverseCells.Matrix(Variables, Variables);
        TriangleUpdate.Run(cpu, c, overwrite: true, gram, scales, 0, scales);
        Cholesky.InvertFactor(cpu, c, ridge, inverseFactor);
        inverseDiagonal.Clear();
        for (int t = 0; t < Variables; t++)
        {
            Span<double> row = inverseFactor.Row(t)[..(t + 1)];
            cpu.Simd.AddProducts(row, row, 1, overwrite: false, inverseDiagonal[..(t + 1)]);
        }
    }

    public override void InverseColumn(int column, Span<double> values)
    {
        Matrix nonzero = inverseFactor.SliceRows(column, Variables - column);
        Span<double> coefficients = scratch.Span[..nonzero.Rows];
        nonzero.CopyColumn(column, coefficients);
        cpu.Vectors.MultiplyTransposed(nonzero, coefficients, values);
    }

    public override void Dispose()
    {
        ridged.Dispose();
        inverseCells.Dispose();
        base.Dispose();
    }

    protected override void MultiplyGram(ReadOnlySpan<double> x, Span<double> y) =>
        cpu.Vectors.MultiplySymmetric(gram, x, y);

    protected override void ComputeFactorRow(int pivot, Span<double> row)
    {
        ResidualColumn(pivot, row);
        row[pivot] = Diagonal[pivot];
        cpu.Simd.Scale(row, 1 / Math.Sqrt(Diagonal[pivot]), row);
    }

    private void ResidualColumn(int column, Span<double> values)
    {
        GramColumn(column, values);
        cpu.Simd.AddRows(Factor, FactorColumn(column), -1, values);
    }
}
