namespace VarSel.Kernels;

/// <summary>
/// The products G·(weights∘f) of an operator with the rows f of a factor. Several at once cost little more than one,
/// so they can be computed ahead, and are kept for as long as the same pivots come back.
/// </summary>
internal sealed class FactorImages(Factor factor) : IDisposable
{
    private readonly NativeBuffer cells = new();
    private readonly Workspace<int> pivots = new();
    private Matrix images;
    private (object? Owner, long Edition) key;

    /// <summary>Computes the products of the factor's rows from <paramref name="first"/> up to an end.</summary>
    /// <remarks>
    /// The owner stands for the operator and the weights, which last as long as the factor's edition.
    /// </remarks>
    public void Anticipate(object owner, GramOperator gram, ReadOnlySpan<double> weights, int first, int end)
    {
        key = default;
        Matrix both = cells.Matrix(2 * (end - first), factor.Variables), weighted = both.SliceRows(0, end - first);
        for (int t = first; t < end; t++)
        {
            factor.Cpu.Simd.Multiply(factor.Rows.Row(t), weights, weighted.Row(t - first));
        }

        images = both.SliceRows(end - first, end - first);
        gram.Multiply(weighted, images);
        pivots.CopyFrom(factor.Pivots[..end]);
        key = (owner, factor.Edition);
    }

    /// <summary>The product of row t, or nothing if it was not computed ahead.</summary>
    public ReadOnlySpan<double> Find(object owner, int t)
    {
        int place = t - (pivots.Length - images.Rows);
        bool isKept = t < pivots.Length && place >= 0 && key == (owner, factor.Edition)
            && pivots.Span.StartsWith(factor.Pivots[..(t + 1)]);
        return isKept ? images.Row(place) : [];
    }

    public void Dispose() => cells.Dispose();
}
