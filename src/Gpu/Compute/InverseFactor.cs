using ILGPU;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// The lower-triangular W with WᵀW = C⁻¹. The row operations of a blocked Cholesky factorization C = UᵀU, applied to
/// [C | I], leave [U | U⁻ᵀ], so one sweep both factors and inverts, and nearly all its work is the tiled product.
/// </summary>
internal sealed class InverseFactor(DeviceQueue queue)
{
    private const int BlockSize = 32;

    private readonly MatrixProducts products = new(queue);

    /// <summary>W for C = S·G·S + ridge·I, with S = diag(scales), from the upper triangle of G.</summary>
    /// <exception cref="InputException">C is not positive definite.</exception>
    public DeviceMatrix Compute(DeviceMatrix gram, DeviceVector scales, double ridge, IBuffer<DeviceMatrix> cells)
    {
        int order = gram.Rows;
        DeviceMatrix pair = cells.Matrix(order, 2 * order);
        queue.ForEachCell(pair, new Augment(gram, scales, ridge, pair));

        var blocks = new Partition(order, BlockSize);
        for (int block = 0; block < blocks.Count; block++)
        {
            // The rest of C and the part of W that is not yet zero lie side by side, and are always as wide as C.
            (int first, int size) = blocks[block];
            int next = first + size;
            DeviceMatrix corner = pair.SliceRows(first, size).SliceColumns(first, size);
            DeviceMatrix panel = pair.SliceRows(first, size).SliceColumns(next, order);
            DeviceMatrix below = pair.SliceRows(next, order - next).SliceColumns(next, order);

            queue.Launch(1, new FactorCorner(corner));
            RequirePositive(corner, ridge);
            queue.ForEachCell(panel.Row(0), new SolvePanel(corner, panel));
            products.Multiply(panel.SliceColumns(0, below.Rows), panel, below, Update.Subtract, upperOnly: true);
        }

        return pair.SliceColumns(order, order);
    }

    /// <summary>
    /// A bad pivot leaves NaN in every later one. Waiting for the last also lets a cancellation through.
    /// </summary>
    private void RequirePositive(DeviceMatrix corner, double ridge)
    {
        Span<double> lastPivot = stackalloc double[1];
        queue.Download(corner.Row(corner.Rows - 1).Slice(corner.Rows - 1, 1), lastPivot);
        if (!(lastPivot[0] > 0))
        {
            throw WholeGram.RidgeTooSmall(ridge);
        }
    }

    /// <summary>Writes [C | I], with zeros below the diagonal of C.</summary>
    internal readonly struct Augment(DeviceMatrix gram, DeviceVector scales, double ridge, DeviceMatrix pair)
        : ICellKernel
    {
        public void Run(int row, int column)
        {
            double cell = column == gram.Rows + row ? 1.0 : 0.0;
            if ((column >= row) & (column < gram.Rows))
            {
                cell = (gram[row, column] * scales[column] * scales[row]) + (column == row ? ridge : 0);
            }

            pair[row, column] = cell;
        }
    }

    /// <summary>One group replaces the upper triangle of a diagonal block by its factor, a row at a time.</summary>
    internal readonly struct FactorCorner(DeviceMatrix u) : IKernel
    {
        public static bool HasBarriers => true;

        public void Run()
        {
            ArrayView<double> line = SharedMemory.Allocate<double>(BlockSize);
            for (int i = 0; i < u.Rows; i++)
            {
                var reduced = new Deflated(u, u, u.SliceRows(0, i));
                for (int j = i + Group.IdxX; j < u.Columns; j += Group.DimX)
                {
                    line[j] = reduced[i, j];
                }

                Group.Barrier();
                for (int j = i + Group.IdxX; j < u.Columns; j += Group.DimX)
                {
                    u[i, j] = line[j] / Math.Sqrt(line[i]);
                }

                Group.Barrier();
            }
        }
    }

    /// <summary>B = U⁻ᵀB, with one thread for each column.</summary>
    internal readonly struct SolvePanel(DeviceMatrix u, DeviceMatrix b) : ICellKernel
    {
        public void Run(int row, int column)
        {
            for (int i = 0; i < u.Rows; i++)
            {
                b[i, column] = new Deflated(b, u, b.SliceRows(0, i))[i, column] / u[i, i];
            }
        }
    }
}
