namespace VarSel.Data;

/// <summary>A variable of a MATLAB file, or a field of a struct.</summary>
/// <param name="Name">Its name, with dots before fields.</param>
/// <param name="Kind">What it is, for messages: "80 × 700", "text", "sparse".</param>
/// <param name="Extract">Gives its cells, positioned at the first; null if it is no real numeric matrix.</param>
internal sealed record MatVariable(string Name, string Kind, Func<(Stream Cells, StoredMatrix Matrix)>? Extract = null)
{
    /// <summary>Whether it is more than a scalar or a vector, and so may be taken without being named.</summary>
    public bool IsTable { get; init; }
}
