using System.Numerics.Tensors;
using ILGPU;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// The wide form on a GPU: X itself and an orthonormal basis Q of the pivots. Anything that would need G goes through X
/// and Xᵀ, or through an m×m matrix.
/// </summary>
/// <param name="queue">The owner's queue.</param>
/// <param name="blockSize">The variables staged at a time.</param>
internal sealed class GpuWideResidual(DeviceQueue queue, int blockSize) : GpuResidual(queue)
{
    private readonly MatrixProducts products = new(queue);
    private readonly Workspace<double> roots = new();
    private readonly Workspace<double> inverseScales = new();
    private readonly DeviceBuffer basisCells = new(queue);
    private readonly DeviceBuffer stagedCells = new(queue);
    private readonly DeviceBuffer productCells = new(queue);
    private readonly DeviceBuffer kernelCells = new(queue);
    private readonly DeviceBuffer alongRows = new(queue);
    private readonly DeviceBuffer small = new(queue);
    private DeviceMatrix x;
    private DeviceMatrix basis;
    private DeviceMatrix inverseFactor;
    private double inverseRidge;

    /// <summary>The rank at which the kernel buffer holds K = R·diag(weights)·Rᵀ, or null.</summary>
    private int? kernelRank;

    // A lone column is one pass over X, and a product is two.
    public override int ColumnsPerProduct => 2;

    protected override bool IsWide => true;

    private Partition Blocks => new(Variables, blockSize);

    public void Load(DeviceMatrix centred)
    {
        x = centred;
        basis = basisCells.Matrix(0, x.Rows);
        kernelRank = null;
        DeviceVector totals = Output(x.Columns);
        Sums.Dots(x, x, totals);
        Begin(totals);
    }

    public override void Reweigh() => kernelRank = null;

    public override void GramColumn(int column, Span<double> values) => DownloadProduct(x, x.Column(column), values);

    // With U = X·S and WᵀW = (UUᵀ + ridge·I)⁻¹, Woodbury's identity gives C⁻¹ = (I − UᵀWᵀWU) / ridge.
    public override void Invert(ReadOnlySpan<double> scales, double ridge, Span<double> inverseDiagonal)
    {
        inverseScales.CopyFrom(scales);
        inverseRidge = ridge;
        DeviceMatrix outer = OuterProduct(0, scales);
        inverseFactor = Inverse.Compute(outer, Input(roots.Fill(x.Rows, 1)), ridge);

        DeviceVector leverages = Output(Variables);
        for (int block = 0; block < Blocks.Count; block++)
        {
            (int first, int count) = Blocks[block];
            DeviceMatrix whitened = Product(inverseFactor.Transposed, x.SliceColumns(first, count));
            Sums.Dots(whitened, whitened, leverages.Slice(first, count));
        }

        Queue.Download(leverages, inverseDiagonal);
        for (int i = 0; i < Variables; i++)
        {
            inverseDiagonal[i] = (1 - (scales[i] * scales[i] * inverseDiagonal[i])) / ridge;
        }
    }

    public override void InverseColumn(int column, Span<double> values)
    {
        DeviceVector whitened = small.Vector(x.Rows), solved = alongRows.Vector(x.Rows);
        Sums.Multiply(inverseFactor.Transposed, x.Column(column), whitened, Update.Overwrite);
        Sums.Multiply(inverseFactor, whitened, solved, Update.Overwrite);
        DownloadProduct(x, solved, values);

        double factor = -inverseScales[column] / inverseRidge;
        Queue.Cpu.Simd.AddProducts(values, inverseScales.Span, factor, overwrite: true, values);
        values[column] += 1 / inverseRidge;
    }

    protected override void MultiplyGram(ReadOnlySpan<double> vector, Span<double> y)
    {
        DeviceVector image = alongRows.Vector(x.Rows);
        Sums.Multiply(x.Transposed, Input(vector), image, Update.Overwrite);
        DownloadProduct(x, image, y);
    }

    protected override void ComputeFactorRow(int pivot, DeviceVector row)
    {
        kernelRank = null;
        basis = basisCells.Extend(basis.SliceRows(0, Rank), Rank + 1);
        DeviceVector q = basis.Row(Rank), squaredNorm = small.Vector(x.Rows).Slice(0, 1);
        ResidualVariable(pivot, q);

        Span<double> onHost = stackalloc double[1];
        Sums.Dots(q.Repeat(1), q.Repeat(1), squaredNorm);
        Queue.Download(squaredNorm, onHost);
        Queue.ForEachCell(q, new Scale(q.AsRow(), 1 / Math.Sqrt(onHost[0]), q.AsRow()));
        Sums.Multiply(x, q, row, Update.Overwrite);
    }

    protected override void OnReflected(int row, double cosine, double sine)
    {
        base.OnReflected(row, cosine, sine);
        kernelRank = null;
        Reflect(basis, row, cosine, sine);
    }

    protected override void Score(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, DeviceVector scores)
    {
        // K is m/2 multiply-adds for each cell of X, each about 12 times as fast as in a pass that memory limits.
        if (kernelRank == Rank || columns.Length > x.Rows / 24)
        {
            ScoreThroughKernel(columns, weights, scores);
            return;
        }

        DeviceVector onDevice = Input(weights), r = alongRows.Vector(x.Rows), image = productCells.Vector(Variables);
        for (int i = 0; i < columns.Length; i++)
        {
            ResidualVariable(columns[i], r);
            Sums.Multiply(x, r, image, Update.Overwrite);
            Sums.WeightedSquares(image.Repeat(1), onDevice, scores.Slice(i, 1));
        }
    }

    protected override void LowerCorrelations(DeviceVector scales, DeviceVector smallest)
    {
        for (int i = 0; i < Blocks.Count; i++)
        {
            for (int j = i; j < Blocks.Count; j++)
            {
                (int top, int height) = Blocks[i];
                (int left, int width) = Blocks[j];
                DeviceMatrix block = Product(x.SliceColumns(top, height), x.SliceColumns(left, width));
                LowerMinima.Run(Queue, block, top, left, scales, smallest);
                if (j > i)
                {
                    LowerMinima.Run(Queue, block.Transposed, left, top, scales, smallest);
                }
            }
        }
    }

    /// <summary>R, for the first pivots.</summary>
    private Deflated Remainder(int rank) => new(x, basis, DeviceFactor.SliceRows(0, rank));

    /// <summary>Writes r_i, by Gram-Schmidt twice, which leaves it orthogonal to Q to rounding.</summary>
    private void ResidualVariable(int column, DeviceVector r)
    {
        DeviceMatrix q = basis.SliceRows(0, Rank);
        DeviceVector projection = small.Vector(x.Rows).Slice(0, Rank);
        Queue.ForEachCell(r, new Deflated.CopyColumn(Remainder(Rank), column, 1, r));
        Sums.Multiply(q.Transposed, r, projection, Update.Overwrite);
        Sums.Multiply(q, projection, r, Update.Subtract);
    }

    /// <summary>Each score is rᵀKr.</summary>
    private void ScoreThroughKernel(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, DeviceVector scores)
    {
        DeviceMatrix kernel = kernelCells.Matrix(x.Rows, x.Rows);
        if (kernelRank != Rank)
        {
            TensorPrimitives.Sqrt(weights, roots.Resize(Variables));
            Queue.ForEachCell(kernel, new Mirror(OuterProduct(Rank, roots.Span)));
            kernelRank = Rank;
        }

        ArrayView<int> listed = Input(columns);
        var blocks = new Partition(columns.Length, blockSize);
        for (int block = 0; block < blocks.Count; block++)
        {
            (int first, int count) = blocks[block];
            DeviceMatrix r = stagedCells.Matrix(x.Rows, count);
            Queue.ForEachCell(r, new Deflated.Gather(Remainder(Rank), listed.SubView(first, count), r));
            Sums.Dots(r, Product(kernel, r), scores.Slice(first, count));
        }
    }

    /// <summary>
    /// The upper triangle of R·diag(scales)²·Rᵀ, for the residual of the first pivots, in the kernel buffer.
    /// </summary>
    private DeviceMatrix OuterProduct(int rank, ReadOnlySpan<double> scales)
    {
        kernelRank = null;
        DeviceMatrix outer = kernelCells.Matrix(x.Rows, x.Rows);
        DeviceVector onDevice = Input(scales);
        for (int block = 0; block < Blocks.Count; block++)
        {
            DeviceMatrix r = stagedCells.Matrix(x.Rows, Blocks[block].Length);
            Queue.ForEachCell(r, new Deflated.CopyScaled(Remainder(rank), Blocks[block].Start, onDevice, r));
            Update update = block == 0 ? Update.Overwrite : Update.Add;
            products.Multiply(r.Transposed, r.Transposed, outer, update, upperOnly: true);
        }

        return outer;
    }

    /// <summary>AᵀB, in the product buffer.</summary>
    private DeviceMatrix Product(DeviceMatrix a, DeviceMatrix b)
    {
        DeviceMatrix product = productCells.Matrix(a.Columns, b.Columns);
        products.Multiply(a, b, product, Update.Overwrite);
        return product;
    }
}
