namespace VarSel;

/// <summary>
/// The data, a file or an option cannot be used. The message names the cause and the place, and is fit to show to
/// the person who supplied it.
/// </summary>
/// <remarks>
/// A message names an option as C# spells it, with a value if it advises one: <c>ReadOptions.SkipLines = 3</c>. So do
/// notes and warnings. A front end can rewrite that form in its own terms, as the command does with its flags.
/// </remarks>
/// <param name="message">What is wrong, where, and what to do about it.</param>
/// <param name="innerException">The failure that revealed it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null)
    : ArgumentException(message, innerException);
