namespace VarSel.Cli;

/// <summary><c>varsel backends</c>: what this machine can compute on.</summary>
internal sealed class BackendsCommand() : Verb(
    "backends", "List the back ends, each with its device or the reason that it is not available.", [], [Flag.Json])
{
    public override string[] Examples => ["varsel backends"];

    public override void Run(Invocation call)
    {
        call.Terminal.Progress.Show("Looking for libraries and devices");
        Backend[] backends = ComputeFlags.Backends;
        BackendStatus[] statuses = Array.ConvertAll(backends, backend => backend.Probe());
        if (call.Has(Flag.Json))
        {
            JsonReport.Print(call.Terminal, json => json.Objects("backends", backends.Length, i =>
            {
                json.Text("name", backends[i].Name);
                json.Boolean("available", statuses[i].IsAvailable);
                json.Text("description", statuses[i].Description);
            }));
            return;
        }

        new TextTable(backends.Length)
            .Words("Back end", i => backends[i].Name)
            .Words("Available", i => statuses[i].IsAvailable ? "yes" : "no")
            .Words("Device, or what is missing", i => statuses[i].Description)
            .Print(call.Terminal);
    }
}
