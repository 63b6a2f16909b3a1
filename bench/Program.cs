using System.CommandLine;
using VarSel;
using VarSel.Bench;
using VarSel.Gpu;

Backend[] backends = [Backend.Simd, Backend.Blas, Backend.Mkl, GpuBackends.Cuda, GpuBackends.OpenCL];
string[] pageNames = ["library", "command", "paper", "scaling", "python"];
var backend = new Option<string>("--backend") { Description = "The back end.", DefaultValueFactory = _ => "simd" };
var filter = new Argument<string>("name") { Description = "Part of the cases' names.", DefaultValueFactory = _ => "" };
var pages = new Argument<string[]>("pages") { Description = "What to write.", DefaultValueFactory = _ => pageNames };
var update = new Option<bool>("--update") { Description = "Store this run as the baseline." };
var allocationsOnly = new Option<bool>("--allocations-only") { Description = "Report times, but do not judge them." };
var plant = new Option<string>("--plant") { Description = "Slow the cases with this in their names by 30%." };
backend.AcceptOnlyFromAmong([.. backends.Select(each => each.Name)]);
pages.AcceptOnlyFromAmong(pageNames);

var root = new RootCommand("VarSel's benchmarks. Run nothing beside them.")
{
    Verb("report", "Regenerate perf-reports/ for this processor.", WriteReports, pages, backend),
    Verb("measure", "Print the ratios of some target cases.", Measure, filter, backend),
    Verb("suite", "Run some target cases under BenchmarkDotNet.", parsed => Suite.Run(Cases(parsed)), filter, backend),
    Verb("gate", "Compare a quick run with the stored baseline.", Gate, update, allocationsOnly, plant),
    Verb("methods", "Print the paper's comparison of the methods on its simulated sets.", _ => MethodsReport.Print()),
};
return root.Parse(args).Invoke();

Backend Chosen(ParseResult parsed) => backends.Single(each => each.Name == parsed.GetValue(backend));

Case[] Cases(ParseResult parsed)
{
    string part = parsed.GetValue(filter)!;
    Case[] cases = [.. Targets.On(Chosen(parsed)).Where(each => each.Name.Contains(part, StringComparison.Ordinal))];
    return cases.Length > 0 ? cases : throw new InputException($"No case has \"{part}\" in its name.");
}

bool Measure(ParseResult parsed)
{
    Array.ForEach(Cases(parsed), each => Console.WriteLine(Result.Measure(each, pairs: 7)));
    return true;
}

bool WriteReports(ParseResult parsed)
{
    foreach (string page in parsed.GetValue(pages)!)
    {
        Action write = page switch
        {
            "library" => () => TargetsReport.WriteLibrary(Chosen(parsed)),
            "command" => TargetsReport.WriteProcess,
            "python" => PythonReport.Write,
            "paper" => PaperReport.Write,
            _ => ScalingReport.Write,
        };
        write();
    }

    return true;
}

bool Gate(ParseResult parsed)
{
    var gate = new RegressionGate(!parsed.GetValue(allocationsOnly), parsed.GetValue(plant));
    if (parsed.GetValue(update))
    {
        gate.Update();
        return true;
    }

    return gate.Check();
}

static Command Verb(string name, string description, Func<ParseResult, bool> run, params Symbol[] symbols)
{
    var command = new Command(name, description);
    Array.ForEach([.. symbols.OfType<Argument>()], command.Add);
    Array.ForEach([.. symbols.OfType<Option>()], command.Add);
    command.SetAction(parsed =>
    {
        try
        {
            return run(parsed) ? 0 : 1;
        }
        catch (Exception error) when (error is InputException or BackendException)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    });
    return command;
}
