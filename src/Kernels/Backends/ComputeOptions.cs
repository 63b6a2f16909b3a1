namespace VarSel;

/// <summary>Where a computation runs. Neither option changes a result beyond rounding.</summary>
public record ComputeOptions
{
    /// <summary>The back end. The default is <see cref="VarSel.Backend.Simd"/>.</summary>
    public Backend Backend { get; init; } = Backend.Simd;

    /// <summary>
    /// The most CPU threads to use, the calling one included; null for one on each processor. Small jobs use one.
    /// </summary>
    public int? Threads { get; init; }
}
