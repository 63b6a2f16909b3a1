namespace VarSel.Bench;

/// <summary>Scores every subset of one size: the baseline for branch and bound.</summary>
internal static class Exhaustive
{
    /// <summary>
    /// The best percentage explained. Each subset gets its own Cholesky factor, from one shared Gram matrix.
    /// </summary>
    public static double BestVariance(Table table, int size)
    {
        using var cpu = new Cpu(SimdKernels.Widest, 1);
        using NativeBuffer gramCells = new(), factorCells = new();
        int v = table.Columns;
        Matrix gram = gramCells.Matrix(v, v), factor = factorCells.Matrix(size, v);
        cpu.Matrices.AddGram(table.View, TextbookFsca.Centring(table), gram, overwrite: true);
        double total = 0, best = 0;
        for (int j = 0; j < v; j++)
        {
            gram.CopyColumn(j, gram.Row(j)[..j]);
            total += gram[j, j];
        }

        int[] subset = [.. Enumerable.Range(0, size)];
        double[] column = new double[size];
        do
        {
            double explained = 0;
            for (int t = 0; t < size; t++)
            {
                Span<double> row = factor.Row(t);
                gram.Row(subset[t]).CopyTo(row);
                factor.CopyColumn(subset[t], column.AsSpan(0, t));
                cpu.Simd.AddRows(factor.SliceRows(0, t), column.AsSpan(0, t), -1, row);
                cpu.Simd.Scale(row, 1 / Math.Sqrt(row[subset[t]]), row);
                explained += cpu.Simd.Dot(row, row);
            }

            best = Math.Max(best, explained);
        }
        while (Advance(subset, v));

        return 100 * best / total;
    }

    private static bool Advance(int[] subset, int variables)
    {
        int t = subset.Length - 1;
        while (t >= 0 && subset[t] == variables - subset.Length + t)
        {
            t--;
        }

        for (int next = t, value = t < 0 ? 0 : subset[t]; t >= 0 && next < subset.Length; next++)
        {
            subset[next] = ++value;
        }

        return t >= 0;
    }
}
