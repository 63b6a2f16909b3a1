namespace VarSel.Cli;

/// <summary>
/// The SIMD kernels cannot be precompiled, as their width is the processor's. A tiny selection on a spare core has the
/// JIT compile them while the main thread is still parsing arguments and opening files.
/// </summary>
internal static class WarmUp
{
    private const int Size = 16;

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(Select) { IsBackground = true }.Start();
        }
    }

    private static void Select()
    {
        double[] cells = new double[Size * Size];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = i * i % 97;
        }

        Selector.Select(new MatrixView(cells, Size, Size), new() { Count = 3, Threads = 1 });
    }
}
