namespace VarSel.Kernels;

/// <summary>
/// The wide form on the CPU: X itself, one variable to a row, and an orthonormal basis Q of the pivots. Anything that
/// would need G goes through X and Xᵀ, or through an m×m matrix.
/// </summary>
internal sealed class WideResidual(Cpu cpu, IGramProduct product) : Residual(cpu.Simd)
{
    /// <summary>The variables staged at a time.</summary>
    private const int BlockSize = 42 * Panels.Granule;

    private readonly Workspace<double> alongRows = new();
    private readonly Workspace<double> alongVariables = new();
    private readonly Workspace<double> small = new();
    private readonly Workspace<double> inverseScales = new();
    private readonly Workspace<int> everyColumn = new();
    private readonly NativeBuffer basisCells = new();
    private readonly NativeBuffer stagedCells = new();
    private readonly NativeBuffer productCells = new();
    private readonly NativeBuffer kernelCells = new();
    private readonly NativeBuffer inverseCells = new();
    private Matrix variables;
    private Matrix basis;
    private Matrix inverseFactor;
    private double inverseRidge;

    /// <summary>The rank at which the kernel buffer holds K = R·diag(weights)·Rᵀ, or null.</summary>
    private int? kernelRank;

    // A lone column is one pass over X, and a product is two.
    public override int ColumnsPerProduct => 2;

    protected override bool IsWide => true;

    private int Rows => variables.Columns;

    public void Load(Matrix centredVariables)
    {
        variables = centredVariables;
        basis = basisCells.Matrix(0, Rows);
        kernelRank = null;
        alongRows.Resize(Rows);
        everyColumn.Resize(variables.Rows);
        Span<double> totals = alongVariables.Resize(variables.Rows);
        for (int i = 0; i < totals.Length; i++)
        {
            totals[i] = cpu.Simd.Dot(variables.Row(i), variables.Row(i));
            everyColumn[i] = i;
        }

        Begin(totals);
    }

    public override void Reweigh() => kernelRank = null;

    public override void GramColumn(int column, Span<double> values) =>
        cpu.Vectors.Multiply(variables, variables.Row(column), values);

    public override void SquaredColumnNorms(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms)
    {
        // K takes as long as about m/24 passes over X, which memory limits.
        if (kernelRank == Rank || columns.Length > Rows / 24)
        {
            NormsThroughKernel(columns, weights, norms);
            return;
        }

        foreach (int column in columns)
        {
            ResidualVariable(column, alongRows.Span);
            cpu.Vectors.Multiply(variables, alongRows.Span, alongVariables.Span);
            norms[column] = cpu.Simd.WeightedSquares(alongVariables.Span, weights);
        }
    }

    public override void SmallestCorrelations(ReadOnlySpan<double> scales, Span<double> smallest)
    {
        smallest.Fill(1);
        var blocks = new Partition(Variables, BlockSize);
        for (int i = 0; i < blocks.Count; i++)
        {
            for (int j = i; j < blocks.Count; j++)
            {
                Matrix a = variables.SliceRows(blocks[i].Start, blocks[i].Length);
                Matrix b = variables.SliceRows(blocks[j].Start, blocks[j].Length);
                Matrix block = productCells.Matrix(a.Rows, b.Rows);
                ProductShape shape = i == j ? ProductShape.Symmetric : ProductShape.General;
                cpu.Matrices.Multiply(a.View.Transposed, b.View.Transposed, block, shape);
                Correlations.LowerMinima(block, blocks[i].Start, blocks[j].Start, scales, smallest);
            }
        }
    }

    // With U = X·S and WᵀW = (UUᵀ + ridge·I)⁻¹, Woodbury's identity gives C⁻¹ = (I − UᵀWᵀWU) / ridge.
    public override void Invert(ReadOnlySpan<double> scales, double ridge, Span<double> inverseDiagonal)
    {
        inverseScales.CopyFrom(scales);
        inverseRidge = ridge;
        inverseFactor = inverseCells.Matrix(Rows, Rows);
        Cholesky.InvertFactor(cpu, OuterProduct(0, scales), ridge, inverseFactor);
        var blocks = new Partition(Variables, BlockSize);
        for (int block = 0; block < blocks.Count; block++)
        {
            (int first, int count) = blocks[block];
            Matrix whitened = TimesUpperTriangle(variables.SliceRows(first, count), inverseFactor.View.Transposed);
            for (int i = 0; i < count; i++)
            {
                double scale = scales[first + i];
                double leverage = scale * scale * cpu.Simd.Dot(whitened.Row(i), whitened.Row(i));
                inverseDiagonal[first + i] = (1 - leverage) / ridge;
            }
        }
    }

    public override void InverseColumn(int column, Span<double> values)
    {
        Span<double> whitened = small.Resize(Rows);
        cpu.Vectors.Multiply(inverseFactor, variables.Row(column), whitened);
        cpu.Vectors.MultiplyTransposed(inverseFactor, whitened, alongRows.Span);
        cpu.Vectors.Multiply(variables, alongRows.Span, values);
        cpu.Simd.AddProducts(
            values, inverseScales.Span, -inverseScales[column] / inverseRidge, overwrite: true, values);
        values[column] += 1 / inverseRidge;
    }

    public override void Dispose()
    {
        basisCells.Dispose();
        stagedCells.Dispose();
        productCells.Dispose();
        kernelCells.Dispose();
        inverseCells.Dispose();
        base.Dispose();
    }

    protected override void MultiplyGram(ReadOnlySpan<double> x, Span<double> y)
    {
        cpu.Vectors.MultiplyTransposed(variables, x, alongRows.Span);
        cpu.Vectors.Multiply(variables, alongRows.Span, y);
    }

    protected override void ComputeFactorRow(int pivot, Span<double> row)
    {
        kernelRank = null;
        basis = basisCells.Extend(basis.SliceRows(0, Rank), Rank + 1);
        Span<double> q = basis.Row(Rank);
        ResidualVariable(pivot, q);
        cpu.Simd.Scale(q, 1 / Math.Sqrt(cpu.Simd.Dot(q, q)), q);
        cpu.Vectors.Multiply(variables, q, row);
    }

    protected override void OnReflected(int row, double cosine, double sine)
    {
        kernelRank = null;
        Reflect(basis, row, cosine, sine);
    }

    private void ResidualVariable(int column, Span<double> r)
    {
        variables.Row(column).CopyTo(r);
        cpu.Simd.ProjectOut(basis.SliceRows(0, Rank), small.Resize(Rank), r);
    }

    /// <summary>Each norm is rᵀKr, which one triangle of K gives as 2·rᵀ(upper triangle, diagonal halved)·r.</summary>
    private void NormsThroughKernel(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms)
    {
        Matrix kernel = kernelCells.Matrix(Rows, Rows);
        if (kernelRank != Rank)
        {
            for (int i = 0; i < Variables; i++)
            {
                alongVariables[i] = Math.Sqrt(weights[i]);
            }

            OuterProduct(Rank, alongVariables.Span);
            for (int i = 0; i < Rows; i++)
            {
                kernel.Row(i)[..i].Clear();
                kernel[i, i] /= 2;
            }

            kernelRank = Rank;
        }

        var blocks = new Partition(columns.Length, BlockSize);
        for (int block = 0; block < blocks.Count; block++)
        {
            ReadOnlySpan<int> listed = columns.Slice(blocks[block].Start, blocks[block].Length);
            Matrix r = Stage(listed, Rank, default);
            Matrix image = TimesUpperTriangle(r, kernel.View);
            for (int i = 0; i < listed.Length; i++)
            {
                norms[listed[i]] = 2 * cpu.Simd.Dot(r.Row(i), image.Row(i));
            }
        }
    }

    /// <summary>
    /// The upper triangle of R·diag(scales)²·Rᵀ, for the residual of the first pivots, in the kernel buffer.
    /// </summary>
    private Matrix OuterProduct(int rank, ReadOnlySpan<double> scales)
    {
        kernelRank = null;
        Matrix outer = kernelCells.Matrix(Rows, Rows);
        var blocks = new Partition(Variables, BlockSize);
        for (int block = 0; block < blocks.Count; block++)
        {
            Matrix r = Stage(everyColumn.Span.Slice(blocks[block].Start, blocks[block].Length), rank, scales);
            product.AddGram(r.View, default, outer, overwrite: block == 0);
        }

        return outer;
    }

    private Matrix TimesUpperTriangle(Matrix rows, MatrixView triangle)
    {
        Matrix image = productCells.Matrix(rows.Rows, Rows);
        cpu.Matrices.Multiply(rows.View.Transposed, triangle, image, ProductShape.UpperTriangularB);
        return image;
    }

    /// <summary>The listed variables less their projections on the first pivots, scaled if there are scales.</summary>
    private Matrix Stage(ReadOnlySpan<int> columns, int rank, ReadOnlySpan<double> scales)
    {
        Matrix staged = stagedCells.Matrix(columns.Length, Rows);
        var bands = new Partition(columns.Length, 64);
        var job = new StageJob(this, cpu.Simd, columns, rank, scales, staged, bands);
        small.Resize(cpu.Team.Size * (rank + StageJob.Gap));
        cpu.Team.Run(job, bands.Count, (2L + rank) * columns.Length * Rows);
        return staged;
    }

    private readonly ref struct StageJob(
        WideResidual owner,
        SimdKernels simd,
        ReadOnlySpan<int> columns,
        int rank,
        ReadOnlySpan<double> scales,
        Matrix staged,
        Partition bands) : IJob
    {
        /// <summary>Keeps the workers' coefficients on different cache lines.</summary>
        public const int Gap = 16;

        private readonly ReadOnlySpan<int> columns = columns;
        private readonly ReadOnlySpan<double> scales = scales;

        public void Run(int item, int worker)
        {
            (int first, int count) = bands[item];
            Span<double> projection = owner.small.Span.Slice(worker * (rank + Gap), rank);
            Matrix q = owner.basis.SliceRows(0, rank), factor = owner.Factor;
            for (int i = first; i < first + count; i++)
            {
                double scale = scales.IsEmpty ? 1 : scales[columns[i]];
                factor.CopyColumn(columns[i], projection);
                simd.Scale(owner.variables.Row(columns[i]), scale, staged.Row(i));
                simd.AddRows(q, projection, -scale, staged.Row(i));
            }
        }
    }
}
