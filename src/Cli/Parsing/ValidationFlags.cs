using System.CommandLine;

namespace VarSel.Cli;

/// <summary>The options that hold rows out.</summary>
internal static class ValidationFlags
{
    private static readonly Option<string> Validate =
        Flag.Value("--validate", "FOLDS", "Select again without each fold, and score the picks on that fold.");

    private static readonly Choice Layout = new(
        "--fold-layout",
        "LAYOUT",
        "contiguous (default), for rows in time order, or interleaved.",
        ["contiguous", "interleaved"]);

    private static readonly Option<string> HeldOut = Flag.Value(
        "--held-out", "PERCENT", "Take the fewest picks that explain this much of the held-out rows.");

    public static Option<string> FoldBy { get; } = Flag.Value(
        "--fold-by", "COL", "Keep the rows with one value of this column, such as replicates, in one fold.");

    public static Option[] All { get; } = [Validate, Layout, FoldBy, HeldOut];

    public static string LayoutName(Invocation call) => Layout.Words[call.Chosen(Layout)];

    public static double? HeldOutTarget(Invocation call) =>
        call.Number(HeldOut, value => value is > 0 and <= 100, "above 0 and at most 100");

    /// <summary>Adds what validation needs of the input.</summary>
    public static DataNeeds AddNeeds(DataNeeds needs, Invocation call, InputFiles files)
    {
        Array.ForEach(All[1..], option => call.RefuseWithout(Validate, option));
        if (call.Integer(Validate, least: 2) is not { } folds)
        {
            return needs;
        }

        files.RequireRows(call, Validate.Name);
        return needs with
        {
            Folds = folds,
            Layout = (FoldLayout)call.Chosen(Layout),
            AllRows = needs.AllRows || call.Has(FoldBy),
        };
    }
}
