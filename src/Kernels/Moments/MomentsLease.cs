namespace VarSel.Kernels;

/// <summary>
/// A turn at some <see cref="Moments"/>. While it lasts no other thread changes them, and their memory stays even if
/// they are disposed. The default value holds nothing.
/// </summary>
internal readonly ref struct MomentsLease(Moments? moments, long version)
{
    /// <summary>The same in two leases only if nothing was written between them.</summary>
    public long Version => version;

    public void Dispose() => moments?.Gate.Leave();
}
