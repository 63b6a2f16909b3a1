using ILGPU;

namespace VarSel.Gpu;

/// <summary>
/// The matrix source − basisᵀ·factor, computed cell by cell: G − FᵀF in the Gram form, X − QᵀF in the wide.
/// </summary>
internal readonly struct Deflated(DeviceMatrix source, DeviceMatrix basis, DeviceMatrix factor)
{
    public double this[int row, int column]
    {
        get
        {
            double cell = source[row, column];
            for (int t = 0; t < factor.Rows; t++)
            {
                cell -= basis[t, row] * factor[t, column];
            }

            return cell;
        }
    }

    /// <summary>Writes each listed column, times its scale, to a row.</summary>
    internal readonly struct Gather(Deflated r, ArrayView<int> columns, DeviceVector scales, DeviceMatrix target)
        : ICellKernel
    {
        public void Run(int row, int column) => target[row, column] = scales[row] * r[column, columns[row]];
    }
}
