namespace VarSel.Data;

/// <summary>How a <see cref="DataLoader"/> reads and computes.</summary>
public sealed record LoadOptions
{
    /// <summary>How to read tables.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>Where the Gram product of a stream runs.</summary>
    public MomentsOptions Computing { get; init; } = new();

    /// <summary>Whether the one file is a covariance or correlation matrix, and not observations.</summary>
    public bool IsCovariance { get; init; }

    /// <summary>Told how far reading has come, perhaps on another thread.</summary>
    public IProgress<LoadProgress>? Progress { get; init; }
}
