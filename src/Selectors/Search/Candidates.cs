namespace VarSel.Selectors;

/// <summary>Which columns may be picked next.</summary>
internal sealed class Candidates(Problem problem, IReadOnlyList<int> excluded)
{
    private readonly Workspace<bool> isBarred = new();

    /// <summary>Lifts every bar but the exclusions.</summary>
    public void Reset()
    {
        isBarred.Fill(problem.Variables, false);
        for (int i = 0; i < excluded.Count; i++)
        {
            isBarred[excluded[i]] = true;
        }
    }

    public bool IsEligible(int column) => !isBarred[column] && problem.SeemsIndependent(column);

    /// <summary>Gives a winner the costly test of independence, and bars it if it fails.</summary>
    public bool Confirm(int column)
    {
        isBarred[column] = !problem.IsIndependent(column);
        return !isBarred[column];
    }
}
