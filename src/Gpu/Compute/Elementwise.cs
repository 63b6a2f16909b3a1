namespace VarSel.Gpu;

/// <summary>
/// Applies a <see cref="Kernels.Centring"/> in place. The scale is exact, so this rounds as the CPU does.
/// </summary>
internal readonly struct Centre(DeviceMatrix x, DeviceVector origin, DeviceVector scale, DeviceVector shift)
    : ICellKernel
{
    public void Run(int row, int column) =>
        x[row, column] = ((x[row, column] - origin[column]) * scale[column]) + shift[column];
}

/// <summary>
/// Copies the upper triangle to the lower, so that every column of G can be read as a contiguous row.
/// </summary>
internal readonly struct Mirror(DeviceMatrix gram) : ICellKernel
{
    public void Run(int row, int column)
    {
        if (column < row)
        {
            gram[row, column] = gram[column, row];
        }
    }
}

/// <summary>target = factor·source, in place if they are the same.</summary>
internal readonly struct Scale(DeviceMatrix source, double factor, DeviceMatrix target) : ICellKernel
{
    public void Run(int row, int column) => target[row, column] = factor * source[row, column];
}

/// <summary>Replaces a by cosine·a + sine·b, and b by sine·a − cosine·b.</summary>
internal readonly struct Reflection(DeviceVector a, DeviceVector b, double cosine, double sine) : ICellKernel
{
    public void Run(int row, int column)
    {
        double first = a[column], second = b[column];
        a[column] = (cosine * first) + (sine * second);
        b[column] = (sine * first) - (cosine * second);
    }
}
