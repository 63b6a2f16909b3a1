using System.Numerics;
using ILGPU;

namespace VarSel.Gpu;

/// <summary>
/// Every reduction: matrix-vector products, norms and scores are all sums down columns. With n lanes, one thread sums
/// rows l, l + n, l + 2n, … of a column, and a second launch adds the lanes in order. The number of lanes depends only
/// on the number of rows, so a sum has the same bits in any company, on any run and at any size of group.
/// </summary>
internal sealed class ColumnSums(DeviceQueue queue)
{
    private const int RowsPerLane = 32;
    private const int MostLanes = 256;

    private readonly DeviceBuffer laneCells = new(queue);

    /// <summary>Updates y by Aᵀx.</summary>
    public void Multiply(DeviceMatrix a, DeviceVector x, DeviceVector y, Update update) =>
        Sum(a, x.Repeat(a.Columns), y, update);

    /// <summary>y_i = Σ_j A_ji·B_ji.</summary>
    public void Dots(DeviceMatrix a, DeviceMatrix b, DeviceVector y) => Sum(a, b, y, Update.Overwrite);

    /// <summary>
    /// y_i = Σ_j weight_j·R_jc², for the i-th listed column c. R is deflated as it is read, and never stored.
    /// </summary>
    public void WeightedSquares(Deflated r, ArrayView<int> columns, DeviceVector weights, DeviceVector y)
    {
        DeviceMatrix lanes = Lanes(weights.Length, y.Length, isRowMajor: false);
        queue.ForEachCell(lanes, new LaneScores(r, columns, weights, lanes));
        queue.ForEachCell(y, new AddLanes(lanes, y, Update.Overwrite));
    }

    private void Sum(DeviceMatrix a, DeviceMatrix b, DeviceVector y, Update update)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, a.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, a.Columns);
        DeviceMatrix lanes = Lanes(a.Rows, a.Columns, a.IsRowMajor);
        queue.ForEachCell(lanes, new LaneProducts(a, b, lanes));
        queue.ForEachCell(y, new AddLanes(lanes, y, update));
    }

    /// <summary>
    /// The lanes' sums, laid out like the matrix that is summed, so that threads read it in its own order.
    /// </summary>
    private DeviceMatrix Lanes(int rows, int columns, bool isRowMajor)
    {
        int lanes = Math.Clamp((int)BitOperations.RoundUpToPowerOf2((uint)(rows / RowsPerLane)), 1, MostLanes);
        return isRowMajor ? laneCells.Matrix(lanes, columns) : laneCells.Matrix(columns, lanes).Transposed;
    }

    internal readonly struct LaneProducts(DeviceMatrix a, DeviceMatrix b, DeviceMatrix lanes) : ICellKernel
    {
        public void Run(int row, int column)
        {
            double sum = 0;
            for (int j = row; j < a.Rows; j += lanes.Rows)
            {
                sum += a[j, column] * b[j, column];
            }

            lanes[row, column] = sum;
        }
    }

    internal readonly struct LaneScores(Deflated r, ArrayView<int> columns, DeviceVector weights, DeviceMatrix lanes)
        : ICellKernel
    {
        public void Run(int row, int column)
        {
            int listed = columns[column];
            double sum = 0;
            for (int j = row; j < weights.Length; j += lanes.Rows)
            {
                double cell = r[j, listed];
                sum += cell * cell * weights[j];
            }

            lanes[row, column] = sum;
        }
    }

    internal readonly struct AddLanes(DeviceMatrix lanes, DeviceVector y, Update update) : ICellKernel
    {
        public void Run(int row, int column)
        {
            double sum = 0;
            for (int lane = 0; lane < lanes.Rows; lane++)
            {
                sum += lanes[lane, column];
            }

            update.Apply(ref y[column], sum);
        }
    }
}
