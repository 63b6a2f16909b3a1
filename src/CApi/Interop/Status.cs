namespace VarSel.CApi;

/// <summary><c>varsel_status</c>.</summary>
internal enum Status
{
    Ok,
    Invalid,
    Cancelled,
    Busy,
    OutOfMemory,
    Io,
    Backend,
    Internal,
}
