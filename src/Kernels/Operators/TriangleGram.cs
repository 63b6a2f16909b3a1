using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>The Gram form on the CPU: the upper triangle of G.</summary>
internal sealed class TriangleGram(Cpu cpu) : WholeGram(cpu.Simd)
{
    private readonly Workspace<double> scratch = new();
    private readonly NativeBuffer ridged = new();
    private readonly NativeBuffer inverseCells = new();
    private Matrix gram;
    private Matrix inverseFactor;

    public TriangleGram Load(Matrix upperTriangle)
    {
        gram = upperTriangle;
        Span<double> totals = scratch.Resize(gram.Rows);
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = gram[i, i];
        }

        Begin(totals);
        return this;
    }

    public override void Column(int column, Span<double> values) => gram.CopySymmetricColumn(column, values);

    /// <summary>Writes adjacent columns of G, as many as the target has. Several threads may do so at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void CopyColumns(int first, Matrix target)
    {
        int end = first + target.Columns;
        for (int j = 0; j < end; j++)
        {
            int above = Math.Max(j, first);
            gram.Row(j)[above..end].CopyTo(target.Row(j)[(above - first)..]);
        }

        // The rest is the mirror image, turned in tiles that stay in the cache.
        const int TileRows = 64;
        for (int top = first; top < Variables; top += TileRows)
        {
            for (int column = first; column < end; column++)
            {
                int start = Math.Max(top, column + 1), stop = Math.Min(top + TileRows, Variables);
                double* cell = target.Address(start, column - first);
                foreach (double value in gram.Row(column)[Math.Min(start, stop)..stop])
                {
                    *cell = value;
                    cell += target.Stride;
                }
            }
        }
    }

    public override void Multiply(ReadOnlySpan<double> x, Span<double> y) =>
        cpu.Vectors.MultiplySymmetric(gram.View, x, y);

    public override void Multiply(Matrix x, Matrix y) =>
        cpu.Thin.Project(new(gram.View, default, isSymmetric: true), x, y);

    // A lone column costs a strided read of G, about as slow as 16 rows of F, and then F itself. A product reads half
    // of G from memory on every thread, at about half the speed of cached rows.
    public override int ColumnsPerProduct(int rank) => Variables / (2 * (16 + rank));

    public override void SquaredColumnNorms(
        Deflation deflation, ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms)
    {
        // One sweep of the triangle scores every column in the time that a fraction of them take singly.
        if (columns.Length <= Variables / (deflation.Rank == 0 || Variables > 256 ? 8 : 2))
        {
            base.SquaredColumnNorms(deflation, columns, weights, norms);
            return;
        }

        Span<double> every = scratch.Span;
        cpu.Vectors.SquaredColumnNorms(gram, deflation.Factor, weights, every);
        foreach (int column in columns)
        {
            norms[column] = every[column];
        }
    }

    public override void SmallestCorrelations(ReadOnlySpan<double> scales, Span<double> smallest)
    {
        smallest.Fill(1);
        Correlations.LowerMinima(gram, 0, 0, scales, smallest);
    }

    public override void Dispose()
    {
        ridged.Dispose();
        inverseCells.Dispose();
    }

    protected override void Invert(double ridge, Span<double> diagonal)
    {
        Matrix c = ridged.Matrix(Variables, Variables);
        inverseFactor = inverseCells.Matrix(Variables, Variables);
        TriangleUpdate.Run(cpu, c, overwrite: true, gram, UnitScales, 0, UnitScales);
        Cholesky.InvertFactor(cpu, c, ridge, inverseFactor);
        diagonal.Clear();
        for (int t = 0; t < Variables; t++)
        {
            Span<double> row = inverseFactor.Row(t)[..(t + 1)];
            Simd.AddProducts(row, row, 1, overwrite: false, diagonal[..(t + 1)]);
        }
    }

    protected override void Solve(double ridge, int column, Span<double> values)
    {
        Matrix nonzero = inverseFactor.SliceRows(column, Variables - column);
        Span<double> coefficients = scratch.Span[..nonzero.Rows];
        nonzero.CopyColumn(column, coefficients);
        cpu.Vectors.MultiplyTransposed(nonzero, coefficients, values);
    }
}
