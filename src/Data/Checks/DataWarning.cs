namespace VarSel.Data;

/// <summary>A reason to doubt that an analysis of the data answers the question that was meant.</summary>
/// <param name="Code">The kind of doubt, such as <c>dominant-variable</c>. Codes never change; more may come.</param>
/// <param name="Message">What was found, where, and what to do about it. Show it to the user.</param>
public sealed record DataWarning(string Code, string Message);
