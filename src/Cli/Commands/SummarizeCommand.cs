using System.CommandLine;

namespace VarSel.Cli;

/// <summary><c>varsel summarize</c>: any number of rows, reduced to their moments.</summary>
internal sealed class SummarizeCommand() : Verb(
    "summarize",
    "Save the moments of any number of rows. select, compare, evaluate and summarize read and merge such files.",
    [ReadingFlags.Files],
    [Output, UsesMpi, .. ComputeFlags.All, .. ReadingFlags.All])
{
    private static readonly Option<string> Output =
        Flag.Value("--output", "FILE", "The .vsum file to write.", isRequired: true);

    private static readonly Option<bool> UsesMpi =
        Flag.Switch("--mpi", "Share the files among the ranks that mpiexec or srun started.");

    public override string[] Examples =>
    [
        "varsel summarize monday.csv --output monday.vsum",
        "varsel summarize monday.vsum tuesday.vsum --output week.vsum",
        "mpiexec -n 2 varsel summarize --mpi monday.csv tuesday.csv --output week.vsum",
    ];

    public override void Run(Invocation call)
    {
        if (call.Has(UsesMpi))
        {
            SummaryRank.Run(call, () => Plan(call), summary => Save(call, summary));
            return;
        }

        using var data = new InputData(call, Plan(call));
        data.Load(new() { Moments = true });
        Save(call, data.Summary!);
    }

    private static InputFiles Plan(Invocation call)
    {
        var files = InputFiles.Of(call);
        new OutputPaths(call, files.All).Claim(Output, InputFiles.SummaryExtension);
        return files;
    }

    private static void Save(Invocation call, Summary summary)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        call.Terminal.Progress.Show("Writing the summary");
        string path = call.Text(Output)!;
        summary.Save(path);
        string shape = Display.Shape(summary.Moments.Rows, summary.Names.Count);
        call.Terminal.Say($"Wrote the moments of {shape} to {path}.");
    }
}
