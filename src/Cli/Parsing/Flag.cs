using System.CommandLine;

namespace VarSel.Cli;

/// <summary>
/// Declares options. Values stay text until <see cref="Invocation"/> converts them, which words every error alike and
/// spares a cold process the compiling of a parser for each type.
/// </summary>
internal static class Flag
{
    public static Option<bool> Json { get; } = Switch("--json", "Print the result as JSON.");

    public static Option<bool> Strict { get; } = Switch("--strict", "Take a warning as an error, and write nothing.");

    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Value(string name, string placeholder, string description, bool isRequired = false) =>
        new(name) { HelpName = placeholder, Description = description, Required = isRequired };

    /// <summary>An option that may be given several times.</summary>
    public static Option<string[]> Repeated(
        string name, string placeholder, string description, bool isRequired = false) =>
        new(name) { HelpName = placeholder, Description = description, Required = isRequired };
}
