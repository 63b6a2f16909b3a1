using System.Numerics;
using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// A queue of scores as a tree of maxima. Unlike a heap, it finds the lowest index that ties with the best.
/// </summary>
internal sealed class Tournament
{
    private readonly Workspace<double> tree = new();
    private int leaves;

    public void Fill(ReadOnlySpan<double> scores)
    {
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)scores.Length);
        scores.CopyTo(tree.Fill(2 * leaves, double.NegativeInfinity)[leaves..]);
        for (int node = leaves - 1; node > 0; node--)
        {
            tree[node] = double.MaxNative(tree[2 * node], tree[(2 * node) + 1]);
        }
    }

    /// <summary>Changes a score; −∞ takes the column out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int column, double score)
    {
        Span<double> nodes = tree.Span;
        for (int node = leaves + column; node > 0; node /= 2)
        {
            nodes[node] = score;
            score = double.MaxNative(score, nodes[node ^ 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Head()
    {
        Span<double> nodes = tree.Span;
        if (double.IsNegativeInfinity(nodes[1]))
        {
            return null;
        }

        double floor = Ties.Floor(nodes[1]);
        int node = 1;
        while (node < leaves)
        {
            node = (2 * node) + (nodes[2 * node] >= floor ? 0 : 1);
        }

        return node - leaves;
    }
}
