namespace VarSel.Selectors;

/// <summary>
/// Backward refinement (Puggini and McLoone 2017): each pick in turn gives way to the column that explains most given
/// the others, until a pass changes nothing.
/// </summary>
internal sealed class Refinement
{
    /// <summary>Real gains end within tens of passes. This ends a cycle that rounding alone keeps going.</summary>
    private const int MostPasses = 200;

    private readonly Problem problem;
    private readonly Candidates candidates;
    private readonly Fsca criterion;
    private readonly EagerSearch search;

    public Refinement(Problem problem, Candidates candidates)
    {
        this.problem = problem;
        this.candidates = candidates;
        criterion = new Fsca(problem);
        search = new EagerSearch(problem, criterion, candidates);
    }

    /// <summary>Refines the residual's pivots after the first <paramref name="kept"/>, and counts the scores.</summary>
    public long Run(int kept, Deadline deadline)
    {
        criterion.Start();
        search.Start();
        int slots = problem.Residual.Rank - kept;
        bool isChanged = slots > 0;
        for (int pass = 0; isChanged && pass < MostPasses && !deadline.HasPassed; pass++)
        {
            criterion.Numerators.CatchUp();
            criterion.Numerators.RecomputeDoubtful();
            isChanged = false;

            // Each slot moves to the end in its turn, so a whole pass leaves them in their first order.
            for (int slot = 0; slot < slots && !deadline.HasPassed; slot++)
            {
                problem.ThrowIfCancelled();
                criterion.Numerators.CatchUp();
                problem.Residual.MoveToEnd(kept);
                isChanged |= TryReplaceLast();
            }
        }

        return search.ScoresEvaluated;
    }

    private bool TryReplaceLast()
    {
        int incumbent = problem.Residual.Pivots[^1];
        double toBeat = problem.Gain(problem.Residual.Rank - 1) * (1 + Ties.Tolerance);
        criterion.Numerators.TakeBackLast();
        candidates.Reset();
        if (search.Next() is { } rival && rival != incumbent)
        {
            criterion.Numerators.Recompute([rival]);
            if (criterion.Score(rival) > toBeat + (Residual.Epsilon * problem.TotalVariance))
            {
                problem.Residual.Deflate(rival);
                return true;
            }
        }

        criterion.Numerators.RestoreLast();
        return false;
    }
}
