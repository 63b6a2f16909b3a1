namespace VarSel.Gpu;

/// <summary>
/// Lowers smallest[j] to |G_ij|·scale_i·scale_j over the rows i ≠ j of a block of G, with one thread for each of its
/// columns. Columns whose scale is 0 take no part.
/// </summary>
internal readonly struct LowerMinima(
    DeviceMatrix block, int firstRow, int firstColumn, DeviceVector scales, DeviceVector smallest) : ICellKernel
{
    public static void Run(
        DeviceQueue queue, DeviceMatrix block, int top, int left, DeviceVector scales, DeviceVector smallest) =>
        queue.ForEachCell(block.Row(0), new LowerMinima(block, top, left, scales, smallest));

    public void Run(int row, int column)
    {
        int j = firstColumn + column;
        double least = smallest[j], scale = scales[j];
        for (int i = firstRow; i < firstRow + block.Rows; i++)
        {
            double correlation = Math.Abs(block[i - firstRow, column]) * (scale * scales[i]);
            bool counts = (i != j) & (scale > 0) & (scales[i] > 0);
            least = counts & (correlation < least) ? correlation : least;
        }

        smallest[j] = least;
    }
}
