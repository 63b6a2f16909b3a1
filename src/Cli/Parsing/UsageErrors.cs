using System.CommandLine;
using System.CommandLine.Parsing;

namespace VarSel.Cli;

/// <summary>Words a command line that cannot be parsed as one error that says what to do.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is not Verb)
        {
            string[] commands = [.. command.Subcommands.Select(verb => verb.Name)];
            string fault = parsed.UnmatchedTokens is [string typed, ..]
                ? $"{Wording.Quote(typed)} is not a command.{Suggestion(typed, commands)}"
                : "A command must come first.";
            throw new InputException($"{fault} The commands are {string.Join(", ", commands)}.");
        }

        string help = $"See varsel {command.Name} --help.";
        if (UnknownFlag(parsed) is { } flag)
        {
            string suggestion = Suggestion(flag, command.Options.Select(option => option.Name));
            throw new InputException($"{command.Name} has no option {Wording.Quote(flag)}.{suggestion} {help}");
        }

        if (parsed.Errors.Count > 0)
        {
            throw new InputException($"{Describe(parsed.Errors[0], command)} {help}");
        }
    }

    private static string Describe(ParseError error, Command command) => error.SymbolResult switch
    {
        ArgumentResult { Parent: CommandResult, Tokens.Count: 0 } missing =>
            $"{command.Name} needs {missing.Argument.Name}.",
        _ => error.Message,
    };

    /// <summary>The parser takes a misspelt option for one more file.</summary>
    private static string? UnknownFlag(ParseResult parsed)
    {
        foreach (SymbolResult result in parsed.CommandResult.Children)
        {
            foreach (Token token in result is ArgumentResult ? result.Tokens : [])
            {
                if (IsFlag(token.Value) && !Path.Exists(token.Value))
                {
                    return token.Value;
                }
            }
        }

        return parsed.UnmatchedTokens.FirstOrDefault(IsFlag);
    }

    private static bool IsFlag(string token) => token is ['-', _, ..];

    /// <summary>Offers the word with the longest start in common, which also catches British spellings.</summary>
    private static string Suggestion(string typed, IEnumerable<string> known)
    {
        int Shared(string word) => word.AsSpan().TrimStart('-').CommonPrefixLength(typed.AsSpan().TrimStart('-'));
        return known.MaxBy(Shared) is { } nearest && Shared(nearest) >= 3 ? $" Did you mean {nearest}?" : "";
    }
}
