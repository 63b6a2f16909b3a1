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

    /// <summary>Writes one column, times a factor.</summary>
    internal readonly struct CopyColumn(Deflated r, int pivot, double factor, DeviceVector target) : ICellKernel
    {
        public void Run(int row, int column) => target[column] = factor * r[column, pivot];
    }

    /// <summary>Writes the listed columns side by side.</summary>
    internal readonly struct Gather(Deflated r, ArrayView<int> columns, DeviceMatrix target) : ICellKernel
    {
        public void Run(int row, int column) => target[row, column] = r[row, columns[column]];
    }

    /// <summary>Writes the columns from <paramref name="first"/> on, each times its scale.</summary>
    internal readonly struct CopyScaled(Deflated r, int first, DeviceVector scales, DeviceMatrix target) : ICellKernel
    {
        public void Run(int row, int column) => target[row, column] = scales[first + column] * r[row, first + column];
    }
}
