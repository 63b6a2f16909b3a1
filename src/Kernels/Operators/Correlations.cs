using System.Runtime.CompilerServices;

namespace VarSel.Kernels;

/// <summary>The search for the least correlated partner of each column, a block of G at a time.</summary>
internal static class Correlations
{
    /// <summary>
    /// Lowers smallest[i] and smallest[j] to |G_ij|·scale_i·scale_j for every cell of the block above the diagonal of
    /// G. Columns whose scale is 0 take no part.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LowerMinima(
        Matrix block, int firstRow, int firstColumn, ReadOnlySpan<double> scales, Span<double> smallest)
    {
        for (int i = firstRow; i < firstRow + block.Rows; i++)
        {
            if (scales[i] == 0)
            {
                continue;
            }

            int first = Math.Max(firstColumn, i + 1);
            ReadOnlySpan<double> cells = block.Row(i - firstRow)[(first - firstColumn)..];
            ReadOnlySpan<double> partnerScales = scales.Slice(first, cells.Length);
            Span<double> partnerMinima = smallest.Slice(first, cells.Length);
            double scale = scales[i], least = smallest[i];
            for (int j = 0; j < cells.Length; j++)
            {
                // New minima soon become rare, so this branch predicts well.
                double correlation = Math.Abs(cells[j]) * (scale * partnerScales[j]);
                if ((correlation < least || correlation < partnerMinima[j]) && partnerScales[j] > 0)
                {
                    least = Math.Min(least, correlation);
                    partnerMinima[j] = Math.Min(partnerMinima[j], correlation);
                }
            }

            smallest[i] = least;
        }
    }
}
