namespace VarSel.Kernels;

/// <summary>The pivots' own columns of F, packed one after another: the Cholesky factor of their block of G.</summary>
internal sealed class PivotTriangle(SimdKernels simd)
{
    private readonly Workspace<double> cells = new();

    /// <summary>Takes the columns of the pivots from <paramref name="first"/> on.</summary>
    public void Copy(Matrix factor, ReadOnlySpan<int> pivots, int first)
    {
        cells.Resize(checked((int)(pivots.Length * (pivots.Length + 1L) / 2)));
        for (int t = first; t < pivots.Length; t++)
        {
            factor.CopyColumn(pivots[t], Column(t));
        }
    }

    /// <summary>Back substitution, in place, on as many pivots as there are values.</summary>
    public void Solve(Span<double> values)
    {
        for (int t = values.Length - 1; t >= 0; t--)
        {
            ReadOnlySpan<double> column = Column(t);
            values[t] /= column[t];
            simd.AddScaled(column[..t], -values[t], values[..t]);
        }
    }

    private Span<double> Column(int t) => cells.Span.Slice((int)(t * (t + 1L) / 2), t + 1);
}
