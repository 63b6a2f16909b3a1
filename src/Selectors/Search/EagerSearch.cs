using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>Finds the next pick by scoring every eligible column.</summary>
internal class EagerSearch(Problem problem, Criterion criterion, Candidates candidates)
{
    private readonly Workspace<int> contenders = new();

    public long ScoresEvaluated { get; set; }

    protected Problem Problem => problem;

    protected Criterion Criterion => criterion;

    /// <summary>The latest score of each column; −∞ for one that cannot be picked.</summary>
    protected Workspace<double> Scores { get; } = new();

    /// <summary>The columns scored since the last pick.</summary>
    protected Workspace<int> Fresh { get; } = new();

    /// <summary>Forgets any earlier selection.</summary>
    public virtual void Start() => ScoresEvaluated = 0;

    /// <summary>The best column, or null if none is eligible.</summary>
    public int? Next()
    {
        while (problem.Residual.Rank < problem.MaxRank && Best() is { } column)
        {
            if (candidates.Confirm(column))
            {
                return column;
            }
        }

        return null;
    }

    protected virtual int? Best()
    {
        ScoreAll();
        SharpenContenders();
        double floor = double.NegativeInfinity;
        foreach (int column in contenders.Span)
        {
            floor = Math.Max(floor, Ties.Floor(Scores[column]));
        }

        foreach (int column in contenders.Span)
        {
            if (Scores[column] >= floor)
            {
                return column;
            }
        }

        return null;
    }

    protected bool IsAllowed(int column) => candidates.IsEligible(column) && criterion.Admits(column);

    /// <summary>Makes exact the fresh scores that, within their errors, could be the best or tie with it.</summary>
    /// <returns>The columns whose scores may have changed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected ReadOnlySpan<int> SharpenContenders()
    {
        double assured = double.NegativeInfinity;
        foreach (int column in Fresh.Span)
        {
            assured = Scores[column] > assured ? Math.Max(assured, Scores[column] - criterion.Error(column)) : assured;
        }

        bool isInexact = false;
        double floor = Ties.Floor(assured);
        contenders.Reserve(problem.Variables);
        foreach (int column in Fresh.Span)
        {
            double error = criterion.Error(column);
            if (Scores[column] + error >= floor)
            {
                contenders.Add(column);
                isInexact |= error > 0;
            }
        }

        if (contenders.Length < 2 || !isInexact)
        {
            return [];
        }

        contenders.Span.Sort();
        criterion.Sharpen(contenders.Span);
        foreach (int column in contenders.Span)
        {
            Scores[column] = criterion.Score(column);
        }

        return contenders.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScoreAll()
    {
        Span<double> scores = Scores.Fill(problem.Variables, double.NegativeInfinity);
        Span<int> fresh = Fresh.Resize(problem.Variables);
        int count = 0;
        for (int column = 0; column < scores.Length; column++)
        {
            if (IsAllowed(column))
            {
                fresh[count++] = column;
            }
        }

        if (count > 0)
        {
            criterion.Prepare(candidates);
        }

        foreach (int column in Fresh.Resize(count))
        {
            scores[column] = criterion.Score(column);
        }

        ScoresEvaluated += count;
    }
}
