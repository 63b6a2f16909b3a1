using System.CommandLine;
using System.Globalization;

namespace VarSel.Cli;

/// <summary>One run of a command: what the user typed, where it prints, and what stops it.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
{
    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The exit code of a run that ends without an error.</summary>
    public int Outcome { get; set; } = ExitCode.Success;

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public T Get<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    public string? Text(Option<string> option) => Has(option) ? parsed.GetValue(option) : null;

    public string[] Texts(Option<string[]> option) => Has(option) ? parsed.GetRequiredValue(option) : [];

    /// <summary>Every use of a repeated option as one list of columns.</summary>
    public string? List(Option<string[]> option) => Has(option) ? string.Join(',', Texts(option)) : null;

    /// <summary>The 0-based columns that an option names.</summary>
    public int[] Columns(Option<string[]> option, IReadOnlyList<string> names) =>
        List(option) is { } list ? ColumnList.Resolve(list, names, option.Name, terminal.Note) : [];

    /// <summary>The position of the chosen word.</summary>
    public int Chosen(Choice option) => Text(option) is { } word ? Choice.Find(word, option.Words, option.Name) : 0;

    public int? Integer(Option<string> option, int least) => (int?)Integer(option, least, int.MaxValue);

    public long? Integer(Option<string> option, long least, long most)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        bool isInteger = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long value);
        string range = isInteger && value > most ? $"at most {most}" : $"at least {least}";
        return isInteger && value >= least && value <= most
            ? value
            : throw new InputException($"{option.Name} must be a whole number, {range}, not {Wording.Quote(text)}.");
    }

    /// <summary>A finite number that passes a test, which <paramref name="expected"/> puts in words.</summary>
    public double? Number(Option<string> option, Predicate<double> isAllowed, string expected)
    {
        if (Text(option) is not { } text)
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) && isAllowed(value)
            ? value
            : throw new InputException($"{option.Name} must be {expected}, not {Wording.Quote(text)}.");
    }

    /// <summary>Keeps warnings for the end of the job. With --strict, that is now.</summary>
    public void Warn(IEnumerable<DataWarning> warnings)
    {
        foreach (DataWarning warning in warnings)
        {
            terminal.Warn(warning);
        }

        if (Has(Flag.Strict) && terminal.Warnings.Count is > 0 and int count)
        {
            throw new InputException($"--strict stops at the {(count == 1 ? "warning" : $"{count} warnings")} above.");
        }
    }

    /// <summary>Refuses an option that only tunes another, if that one is absent.</summary>
    public void RefuseWithout(Option needed, Option dependent)
    {
        if (!Has(needed))
        {
            Refuse($"has no effect without {needed.Name}.", dependent);
        }
    }

    /// <summary>Refuses options that would have no effect, with a reason that follows the option's name.</summary>
    public void Refuse(string reason, params ReadOnlySpan<Option> options)
    {
        foreach (Option option in options)
        {
            if (Has(option))
            {
                throw new InputException($"{option.Name} {reason}");
            }
        }
    }
}
