namespace VarSel;

/// <summary>A back end is not available, or its device failed. The message says why, and what to install.</summary>
/// <param name="message">The cause.</param>
/// <param name="innerException">The failure of the driver or library, if any.</param>
public sealed class BackendException(string message, Exception? innerException = null)
    : Exception(message, innerException);
