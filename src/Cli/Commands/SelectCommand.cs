using System.CommandLine;
using System.Diagnostics;

namespace VarSel.Cli;

/// <summary><c>varsel select</c>: the main job.</summary>
internal sealed class SelectCommand() : Verb(
    "select",
    "Pick the variables that best explain all the others.",
    [ReadingFlags.Files],
    [
        Method, .. AnalysisFlags.Search, AnalysisFlags.TimeLimit, .. AnalysisFlags.Weighting, Validate, Layout, Measure,
        .. SubsetFiles.Flags, Flag.Json, .. ComputeFlags.All, .. ReadingFlags.All,
    ])
{
    private static readonly Choice Method = new(
        "--method",
        "NAME",
        "fsca (default), lazy-fsca, fos-mod, pfs, itfs, fsfp-fsca, ufs or optimal.",
        MethodNames());

    private static readonly Option<string> Validate =
        Flag.Value("--validate", "FOLDS", "Select again without each fold, and score the picks on that fold.");

    private static readonly Choice Layout = new(
        "--fold-layout",
        "LAYOUT",
        "contiguous (default), for rows in time order, or interleaved.",
        ["contiguous", "interleaved"]);

    private static readonly Option<bool> Measure = Flag.Switch(
        "--metrics", "Add the frame potential, the mutual information, the PCA bound and the guarantees.");

    public override string[] Examples =>
    [
        "varsel select etch.csv -k 10",
        "varsel select etch.csv --variance 99.9 --exclude 200..250 --refine",
        "varsel select etch.csv -k 10 --validate 5 --model model.json --plot picks.png",
        "varsel select monday.vsum tuesday.vsum -k 10 --json",
    ];

    public override void Run(Invocation call)
    {
        SelectionOptions options = AnalysisFlags.Read(call) with { Method = (SelectionMethod)call.Chosen(Method) };
        var files = InputFiles.Of(call);
        var outputs = new SubsetFiles(call, files);
        DataNeeds needs = NeedsOf(call, options, files, outputs);

        using var data = new InputData(call, files);
        options = AnalysisFlags.WithColumns(options, call, data.Names);
        outputs.RequireNames(data.Names);
        data.Load(needs, options);

        long start = Stopwatch.GetTimestamp();
        Validation? validation = needs.Folds > 0 ? CrossValidate(call, data, options, needs) : null;
        Selection selection = validation?.Selection ?? Select(call, data, options);
        var report = new SelectionReport(data, options, selection)
        {
            SelectSeconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
            Validation = validation,
            Layout = Layout.Words[(int)needs.Layout],
            Measures = call.Has(Measure) ? new SubsetMeasures(call, data, selection.Indices, options) : null,
        };

        data.NoteBackend(selection);
        SelectionReport.NoteCaveats(call.Terminal, selection);
        outputs.Write(data, options, report.Subset);
        report.Print(call);
    }

    private static string[] MethodNames()
    {
        string[] names = new string[(int)SelectionMethod.Optimal + 1];
        for (int i = 0; i < names.Length; i++)
        {
            names[i] = ((SelectionMethod)i).ToName();
        }

        return names;
    }

    private static DataNeeds NeedsOf(Invocation call, SelectionOptions options, InputFiles files, SubsetFiles outputs)
    {
        bool inverts = options.Method == SelectionMethod.Itfs || call.Has(Measure);
        if (!inverts)
        {
            call.Refuse("has no effect without --method itfs or --metrics.", AnalysisFlags.NoiseVariance);
        }

        if (options.Method != SelectionMethod.Optimal)
        {
            call.Refuse("has no effect without --method optimal.", AnalysisFlags.TimeLimit);
        }

        call.RefuseWithout(Validate, Layout);
        if (call.Has(Validate))
        {
            files.RequireRows(call, Validate.Name);
        }

        return outputs.Needs with
        {
            Inverse = inverts,
            Folds = call.Integer(Validate, least: 2) ?? 0,
            Layout = (FoldLayout)call.Chosen(Layout),
        };
    }

    private static Selection Select(Invocation call, InputData data, SelectionOptions options)
    {
        call.Terminal.Progress.Show("Selecting");
        bool searchesOn = options.Refine || options.Method == SelectionMethod.Optimal;
        IProgress<SelectionProgress>? progress = call.Terminal.Progress.Of<SelectionProgress>(
            now => searchesOn && now.Picks == options.Count
                ? $"Improving on {now.VarianceExplained:F2}%"
                : $"{now.Picks} picked, {now.VarianceExplained:F2}% explained",
            now => now.Picks < options.Count ? (double)now.Picks / options.Count : null);
        return Selector.Select(data.Dataset, options, progress, call.Cancellation);
    }

    private static Validation CrossValidate(Invocation call, InputData data, SelectionOptions options, DataNeeds needs)
    {
        call.Terminal.Progress.Show("Validating", 0);
        IProgress<int>? progress =
            call.Terminal.Progress.Of<int>(_ => "Validating", done => (double)done / needs.Folds);
        return data.Loaded.Folds is { } folds
            ? Validation.Run(folds, options, progress, call.Cancellation)
            : Validation.Run(data.Loaded.View, needs.Folds, options, needs.Layout, progress, call.Cancellation);
    }
}
