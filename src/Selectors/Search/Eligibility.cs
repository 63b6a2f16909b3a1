using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// Which columns may be picked next. It follows the factor's pivots by itself, and so sees each pick, whether a greedy
/// step, refinement or branch and bound made it.
/// </summary>
internal sealed class Eligibility(Factor factor, SelectionOptions options)
{
    private readonly Workspace<bool> isBarred = new();
    private readonly Workspace<int> seen = new();
    private long edition;

    /// <summary>Lifts every bar but the exclusions.</summary>
    public void Start()
    {
        edition = factor.Edition;
        seen.Resize(0);
        isBarred.Fill(factor.Variables, false);
        for (int i = 0; i < options.Exclude.Count; i++)
        {
            isBarred[options.Exclude[i]] = true;
        }
    }

    /// <summary>Lists the eligible columns, in ascending order, in room for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<int> List(Span<int> room)
    {
        Follow();
        ReadOnlySpan<double> left = factor.Diagonal, totals = factor.Totals;
        ReadOnlySpan<bool> barred = isBarred.Span;
        int count = 0;
        for (int column = 0; column < barred.Length; column++)
        {
            room[count] = column;
            count += !barred[column] & (left[column] > Rounding.Dependent * totals[column]) ? 1 : 0;
        }

        return room[..count];
    }

    /// <summary>Keeps the eligible ones of some columns, in their order.</summary>
    public Span<int> Filter(Span<int> columns)
    {
        Follow();
        int count = 0;
        foreach (int column in columns)
        {
            columns[count] = column;
            count += !isBarred[column] && factor.SeemsIndependent(column) ? 1 : 0;
        }

        return columns[..count];
    }

    /// <summary>Gives a winner the costly test of independence, and bars it if it fails.</summary>
    public bool Confirm(int column)
    {
        isBarred[column] = !factor.IsIndependent(column);
        return !isBarred[column];
    }

    private void Follow()
    {
        if (edition != factor.Edition || !factor.Pivots.StartsWith(seen.Span))
        {
            Start();
        }

        foreach (int pick in factor.Pivots[seen.Length..])
        {
            Observe(pick);
            seen.Add(pick);
        }
    }

    /// <summary>Bars what a pick rules out.</summary>
    private void Observe(int pick) => isBarred[pick] = true;
}
