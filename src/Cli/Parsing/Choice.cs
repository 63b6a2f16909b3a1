using System.CommandLine;

namespace VarSel.Cli;

/// <summary>An option whose value is one of a few words. The first word is the default.</summary>
internal sealed class Choice : Option<string>
{
    public Choice(string name, string placeholder, string description, params string[] words)
        : base(name)
    {
        HelpName = placeholder;
        Description = description;
        Words = words;
    }

    public string[] Words { get; }

    /// <summary>The position of a word among those allowed, whatever its case.</summary>
    public static int Find(string word, string[] words, string what) =>
        Array.FindIndex(words, known => known.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and int found
            ? found
            : throw new InputException(
                $"{what} must be {string.Join(", ", words[..^1])} or {words[^1]}, not {Wording.Quote(word)}.");
}
