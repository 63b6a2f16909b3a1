using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// Minoux's (1978) lazy search: old scores stand as upper bounds, and only the head of their queue is rescored, until
/// the head is fresh.
/// </summary>
internal sealed class LazySearch(Problem problem, Criterion criterion, Candidates candidates)
    : EagerSearch(problem, criterion, candidates)
{
    private readonly Tournament queue = new();

    /// <summary>The rank of the residual at which each column was last scored.</summary>
    private readonly Workspace<int> scoredAt = new();
    private bool hasBounds;

    public override void Start()
    {
        base.Start();
        hasBounds = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int? Best()
    {
        int rank = Problem.Residual.Rank;
        if (!hasBounds)
        {
            int? best = base.Best();
            hasBounds = rank >= Criterion.OpeningPicks;
            queue.Fill(Scores.Span);
            scoredAt.Fill(Problem.Variables, rank);
            return best;
        }

        Fresh.Resize(0);
        while (queue.Head() is { } head)
        {
            if (!IsAllowed(head))
            {
                queue.Set(head, double.NegativeInfinity);
            }
            else if (scoredAt[head] != rank)
            {
                Scores[head] = Criterion.ScoreAlone(head);
                queue.Set(head, Scores[head]);
                scoredAt[head] = rank;
                Fresh.Add(head);
                ScoresEvaluated++;
            }
            else if (!RequeueContenders())
            {
                return head;
            }
        }

        return null;
    }

    private bool RequeueContenders()
    {
        ReadOnlySpan<int> changed = SharpenContenders();
        foreach (int column in changed)
        {
            queue.Set(column, Scores[column]);
        }

        return !changed.IsEmpty;
    }
}
