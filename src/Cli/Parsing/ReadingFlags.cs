using System.CommandLine;

namespace VarSel.Cli;

/// <summary>The files of every command that reads, and the options that override the reader's guesses.</summary>
internal static class ReadingFlags
{
    private static readonly Option<string[]> Ignore = Flag.Repeated(
        "--ignore", "COLS", "Leave these columns out of the data. COLS are names and ranges: flow,v3..v9,400..420.");

    private static readonly Option<string[]> Keep = Flag.Repeated(
        "--keep", "COLS", "Read these columns as variables, although they look like an index, a time or a label.");

    private static readonly Option<bool> Transpose = Flag.Switch("--transpose", "The file's rows are the variables.");

    private static readonly Option<bool> NoTranspose =
        Flag.Switch("--no-transpose", "The file's rows are the observations.");

    private static readonly Choice Header =
        new("--header", "yes|no", "Whether the table begins with a row of names.", "yes", "no");

    private static readonly Option<string> Matrix =
        Flag.Value("--matrix", "NAME", "The variable of a MATLAB file, or the sheet of a workbook.");

    private static readonly Choice Missing = new(
        "--missing",
        "POLICY",
        "What to do about missing values: error (default), drop-rows, drop-columns or mean.",
        ["error", "drop-rows", "drop-columns", "mean"]);

    private static readonly Option<string[]> MissingValue =
        Flag.Repeated("--missing-value", "X", "One more spelling of a missing value, such as -200. May be repeated.");

    private static readonly Option<string> Separator =
        Flag.Value("--separator", "CHAR", "Between fields: one character, or comma, semicolon, tab or space.");

    private static readonly Option<string> DecimalMark =
        Flag.Value("--decimal", "CHAR", "The decimal mark: point or comma.");

    private static readonly Option<string> Encoding =
        Flag.Value("--encoding", "NAME", "The text encoding, such as windows-1251.");

    private static readonly Option<string> SkipLines =
        Flag.Value("--skip-lines", "N", "The number of lines above the table.");

    private static readonly Option<string> SkipFooter =
        Flag.Value("--skip-footer", "N", "The number of lines below the table.");

    public static Argument<string[]> Files { get; } = new("FILE")
    {
        Description = "Text, .gz, .npy, .mat, .xlsx or Parquet files; folders; or - for standard input. "
            + "Several are read one below the other.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Option[] All { get; } =
    [
        Ignore, Keep, Transpose, NoTranspose, Header, Matrix, Missing, MissingValue,
        Separator, DecimalMark, Encoding, SkipLines, SkipFooter,
    ];

    /// <summary>The options that the user gave, with the policy for missing values if they gave none.</summary>
    public static ReadOptions Read(Invocation call, MissingPolicy byDefault = MissingPolicy.Error)
    {
        if (call.Has(Transpose))
        {
            call.Refuse("contradicts --transpose. Give one of them.", NoTranspose);
        }

        return new()
        {
            Ignore = call.List(Ignore),
            Keep = call.List(Keep),
            Transpose = call.Has(Transpose) ? true : call.Has(NoTranspose) ? false : null,
            Header = call.Has(Header) ? call.Chosen(Header) == 0 : null,
            Matrix = call.Text(Matrix),
            Missing = call.Has(Missing) ? (MissingPolicy)call.Chosen(Missing) : byDefault,
            MissingValues = call.Texts(MissingValue),
            Separator = Character(call, Separator),
            DecimalMark = Character(call, DecimalMark),
            Encoding = call.Text(Encoding),
            SkipLines = call.Integer(SkipLines, least: 0),
            SkipFooter = call.Integer(SkipFooter, least: 0),
            Threads = ComputeFlags.ThreadCount(call),
        };
    }

    private static char? Character(Invocation call, Option<string> option) => call.Text(option) switch
    {
        null => null,
        [char only] => only,
        "tab" or @"\t" => '\t',
        "space" => ' ',
        "comma" => ',',
        "semicolon" => ';',
        "point" => '.',
        string other => throw new InputException(
            $"{option.Name} must be one character, or comma, semicolon, tab, space or point, "
            + $"not {Wording.Quote(other)}."),
    };
}
