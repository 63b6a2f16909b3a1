namespace VarSel;

/// <summary>Whether a back end can run on this machine.</summary>
/// <param name="IsAvailable">True if it can.</param>
/// <param name="Description">Its device or library if it can; otherwise the reason, and what to install.</param>
public sealed record BackendStatus(bool IsAvailable, string Description);
