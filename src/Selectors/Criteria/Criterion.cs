namespace VarSel.Selectors;

/// <summary>
/// Scores candidates from the residual; the largest score wins. A search decides which columns to ask about.
/// </summary>
internal abstract class Criterion(Problem problem)
{
    /// <summary>The number of first picks made by another formula, whose scores bound no later ones.</summary>
    public virtual int OpeningPicks => 0;

    /// <summary>False if a score since <see cref="Start"/> came from an iteration that was cut short.</summary>
    public virtual bool HasConverged => true;

    protected Problem Problem => problem;

    protected Residual Residual => problem.Residual;

    public static Criterion For(Problem problem, SelectionOptions options) => options.Method switch
    {
        SelectionMethod.FosMod => new FosMod(problem),
        SelectionMethod.Pfs => new Pfs(problem),
        SelectionMethod.Itfs => new Itfs(problem),
        SelectionMethod.FsfpFsca => new Fsfp(problem),
        SelectionMethod.Ufs => new Ufs(problem, options.MaxRSquared),
        _ => new Fsca(problem),
    };

    /// <summary>Forgets any earlier selection.</summary>
    public abstract void Start();

    /// <summary>Takes a pick into account. Each is told once, in order, and only if more scores will follow.</summary>
    public virtual void Observe(int pick)
    {
    }

    /// <summary>Gets ready to score every eligible column.</summary>
    public virtual void Prepare(Candidates candidates)
    {
    }

    /// <summary>Whether the method allows an eligible column. A refusal is final.</summary>
    public virtual bool Admits(int column) => true;

    /// <summary>The score of a column, after <see cref="Prepare"/>.</summary>
    public abstract double Score(int column);

    /// <summary>The score of a column without <see cref="Prepare"/>, to about eight digits.</summary>
    public virtual double ScoreAlone(int column) => Score(column);

    /// <summary>A bound on what a shortcut may have done to the latest score of a column.</summary>
    public virtual double Error(int column) => 0;

    /// <summary>Scores columns, in ascending order, again without the shortcut.</summary>
    public virtual void Sharpen(ReadOnlySpan<int> columns)
    {
    }
}
