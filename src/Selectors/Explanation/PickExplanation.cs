namespace VarSel;

/// <summary>A variable that could take a pick's place.</summary>
/// <param name="Index">The 0-based column.</param>
/// <param name="VarianceExplained">The percentage that it and all the other picks explain together.</param>
public readonly record struct Alternative(int Index, double VarianceExplained);

/// <summary>Why a pick is there: what it stands for, and what else would do.</summary>
public sealed class PickExplanation
{
    internal PickExplanation(int index, double without, Alternative[] alternatives, int[] represents)
    {
        Index = index;
        VarianceExplainedWithout = without;
        Alternatives = alternatives;
        Represents = represents;
    }

    /// <summary>The 0-based pick.</summary>
    public int Index { get; }

    /// <summary>The percentage that the other picks explain without it.</summary>
    public double VarianceExplainedWithout { get; }

    /// <summary>The eligible columns that explain most in its place, the other picks staying; the best first.</summary>
    public IReadOnlyList<Alternative> Alternatives { get; }

    /// <summary>
    /// The unpicked variables whose errors would rise more without this pick than without any other, in ascending
    /// order. With bands, no single variable counts as picked.
    /// </summary>
    public IReadOnlyList<int> Represents { get; }
}
