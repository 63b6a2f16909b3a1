namespace VarSel;

/// <summary>Why a selection ended.</summary>
public enum StopReason
{
    /// <summary>It has as many picks as were asked for.</summary>
    Count,

    /// <summary>It reached the variance target.</summary>
    Variance,

    /// <summary>Every other column is constant, excluded, or already explained by the picks.</summary>
    Exhausted,
}

/// <summary>How far a selection has come. It is reported once the data is loaded, and after each pick.</summary>
/// <param name="Picks">The picks so far.</param>
/// <param name="VarianceExplained">The percentage of the variance that they explain.</param>
public readonly record struct SelectionProgress(int Picks, double VarianceExplained);

/// <summary>The variables that a method picked.</summary>
public sealed class Selection
{
    internal Selection(int[] indices, double[] varianceExplained)
    {
        Indices = indices;
        VarianceExplained = varianceExplained;
    }

    /// <summary>The 0-based columns, in the order picked.</summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The percentage of the variance explained after each pick.</summary>
    public IReadOnlyList<double> VarianceExplained { get; }

    /// <summary>Why there are no more picks.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The method that picked them.</summary>
    public SelectionMethod Method { get; internal init; }

    /// <summary>How many candidate scores the search asked for. A lazy search asks for fewer.</summary>
    public long ScoresEvaluated { get; internal init; }

    /// <summary>True if the optimal search finished, so that no subset of this size explains more.</summary>
    public bool IsProvenOptimal { get; internal init; }

    /// <summary>False if PFS made a pick from a principal component that had not converged.</summary>
    public bool HasConverged { get; internal init; }

    /// <summary>The name of the back end that ran, never <c>auto</c>.</summary>
    public string BackendName { get; internal init; } = "";

    /// <summary>Why an automatic back end ran on the CPU when it wanted a GPU; null if it did not.</summary>
    public string? BackendNote { get; internal init; }
}
