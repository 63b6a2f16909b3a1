namespace VarSel;

/// <summary>How <see cref="Moments"/> accumulate.</summary>
public sealed record MomentsOptions : ComputeOptions
{
    /// <summary>
    /// Each new row multiplies the weight of every older row by this factor, above 0 and at most 1. With 1 − 1/n the
    /// moments follow about the last n rows, however the rows are cut into blocks. The default, 1, forgets nothing.
    /// </summary>
    public double ForgettingFactor { get; init; } = 1;

    /// <summary>The room for rows whose sum is still on a GPU; null to suit the variables and the machine.</summary>
    internal long? JournalBytes { get; init; }
}
