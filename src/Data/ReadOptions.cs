namespace VarSel.Data;

/// <summary>How to read files. What is left null is worked out from the file.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// Columns to leave out (<c>--ignore COLS</c>): names and ranges, such as <c>flow,v3..v9,400..420</c>. A range of
    /// numbers takes every name whose value lies in it. A name with a comma goes in double quotes.
    /// </summary>
    public string? Ignore { get; init; }

    /// <summary>
    /// Columns to read as variables although they look like an index, a time or a label, listed as for
    /// <see cref="Ignore"/> (<c>--keep COLS</c>).
    /// </summary>
    public string? Keep { get; init; }

    /// <summary>
    /// Whether the file's rows are the variables (<c>--transpose</c>) or the observations (<c>--no-transpose</c>).
    /// </summary>
    public bool? Transpose { get; init; }

    /// <summary>Whether the table begins with a row of names (<c>--header yes|no</c>).</summary>
    public bool? Header { get; init; }

    /// <summary>
    /// The variable of a MATLAB file, with dots for the fields of a struct, or the sheet of a workbook
    /// (<c>--matrix NAME</c>). Needed when there are several.
    /// </summary>
    public string? Matrix { get; init; }

    /// <summary>What to do about missing values (<c>--missing</c>).</summary>
    public MissingPolicy Missing { get; init; }

    /// <summary>
    /// Further spellings of a missing value (<c>--missing-value X</c>). A number matches by value, a word as text.
    /// </summary>
    public IReadOnlyList<string> MissingValues { get; init; } = [];

    /// <summary>The character between fields; a space stands for any run of blanks (<c>--separator</c>).</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark, a point or a comma; the other may group thousands (<c>--decimal</c>).</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The text encoding, by name or code page, such as <c>windows-1251</c> (<c>--encoding</c>).</summary>
    public string? Encoding { get; init; }

    /// <summary>The number of lines above the header, or above the data without one (<c>--skip-lines N</c>).</summary>
    public int? SkipLines { get; init; }

    /// <summary>The number of lines below the data (<c>--skip-footer N</c>).</summary>
    public int? SkipFooter { get; init; }

    /// <summary>
    /// Read exactly these columns, in this order, whatever they look like and whatever the others hold. It is an
    /// error if any is absent. A file without names that has just this many columns is matched by position.
    /// </summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>
    /// A fuller list that takes the place of <see cref="Columns"/> if the file has all of it: a model's variables,
    /// where <see cref="Columns"/> are its picks. The reader's names tell which list was read.
    /// </summary>
    public IReadOnlyList<string>? PreferredColumns { get; init; }

    /// <summary>The most threads that parse text; all processors by default (<c>--threads N</c>).</summary>
    public int? Threads { get; init; }

    internal void Validate()
    {
        Require(
            Missing is >= MissingPolicy.Error and <= MissingPolicy.Keep,
            "--missing must be error, drop-rows, drop-columns or mean.");
        Require(DecimalMark is null or '.' or ',', "--decimal must be a point or a comma.");
        Require(SkipLines is null or >= 0, "--skip-lines cannot be negative.");
        Require(SkipFooter is null or >= 0, "--skip-footer cannot be negative.");
        Require(Threads is null or >= 1, "--threads must be at least 1.");
        Require(Columns is not { Count: 0 }, "The list of columns to read is empty.");
        Require(PreferredColumns is null || Columns is not null, "PreferredColumns needs Columns to fall back on.");
        Require(
            Separator is not { } mark || mark == '\t'
                || (mark is >= ' ' and <= '~' and not ('"' or '.' or '+' or '-') && !char.IsLetterOrDigit(mark)),
            "--separator must be a tab, a space or a punctuation mark that is no part of a number.");
    }

    private static void Require(bool condition, string message)
    {
        if (!condition)
        {
            throw new InputException(message);
        }
    }
}
