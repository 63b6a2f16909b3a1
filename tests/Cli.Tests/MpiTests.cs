using System.Diagnostics;
using VarSel.Distributed;

namespace VarSel.Tests;

/// <summary>Real ranks, on this machine only.</summary>
public sealed class MpiTests : ToolTest
{
    private const string OpenMpi = "mpiexec.openmpi";
    private const string Mpich = "mpiexec.mpich";

    private readonly Table table = Simulation.Sim1(rows: 400).ToTable();

    [Theory]
    [InlineData(OpenMpi, 2, new[] { 10, 250, 251 })]
    [InlineData(OpenMpi, 3, new[] { 100 })]
    [InlineData(Mpich, 2, new[] { 10, 250, 251 })]
    [InlineData(Mpich, 3, new[] { 100 })]
    public void Ranks_give_the_picks_of_one_process_even_if_one_has_no_files(string launcher, int ranks, int[] cuts)
    {
        WriteParts(table, cuts);
        Write("part1.csv", Table.Read(PathOf("part1.csv")), [.. Enumerable.Range(0, table.Columns).Reverse()]);

        Outcome outcome = Summarize(launcher, ranks, "~/");

        Assert.Empty(outcome.Text);
        Assert.Equal(2, outcome.Messages.Split('\n').Count(line => line.StartsWith("Read ")));
        AssertSelects(Selector.Select(table.View, new() { Count = 8 }), Run("select ~/all.vsum -k 8 --json").Json);
    }

    [Theory]
    [InlineData(OpenMpi, 2, "hard-cases/large-offset.csv", 2)]
    [InlineData(Mpich, 3, "hard-cases/clean-spectra.csv", 10)]
    [InlineData(OpenMpi, 3, "data/arrhythmia.csv", 20)]
    public void Ranks_agree_with_one_process_on_hard_and_real_data(string launcher, int ranks, string file, int k)
    {
        var data = Table.Read(Prerequisites.Shared(file));
        WriteParts(data, data.Rows / 3, 2 * data.Rows / 3);

        Assert.Empty(Summarize(launcher, ranks, "~/").Text);

        AssertSelects(Selector.Select(data.View, new() { Count = k }), Run($"select ~/all.vsum -k {k} --json").Json);
    }

    [Theory]
    [InlineData(OpenMpi, 3)]
    [InlineData(Mpich, 2)]
    public void A_rank_that_fails_ends_the_job_with_its_message_and_no_output(string launcher, int ranks)
    {
        WriteParts(table, 200);
        File.AppendAllText(PathOf("part1.csv"), string.Join(',', table.Names.Select((_, j) => j == 3 ? "NaN" : "0.5")));

        AssertFails(Summarize(launcher, ranks, "~/"), "part1.csv, line 202");
    }

    [Theory]
    [InlineData(OpenMpi, "~/part0.csv ~/other.csv", "are not those of")]
    [InlineData(Mpich, "~/part0.csv ~/part1.csv --missing mean", "no rank sees a whole column")]
    public void Refuses_what_ranks_cannot_agree_on(string launcher, string arguments, string cause)
    {
        WriteParts(table, 200);
        Write("other.csv", Simulation.Gaussian(rows: 9, columns: table.Columns));

        AssertFails(Summarize(launcher, 2, arguments), cause);
    }

    [Fact]
    public void Files_are_shared_by_size_and_rank_0_has_the_first()
    {
        long[] sizes = [5, 90, 40, 45, 10, 50, 60];

        int[] owners = FileShares.Assign(sizes, 3);

        Assert.Equal(0, owners[0]);
        Assert.All([0, 1, 2], rank => Assert.Equal(100, sizes.Where((_, i) => owners[i] == rank).Sum()));
    }

    private void AssertFails(Outcome outcome, string cause)
    {
        Assert.Contains(cause, outcome.Messages);
        Assert.Equal(2, outcome.ExitCode);
        Assert.All(FilesLeft, file => Assert.EndsWith(".csv", file));
    }

    private Outcome Summarize(string launcher, int ranks, string arguments)
    {
        string[] searched = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Prerequisites.RequireSystem(searched.Any(folder => File.Exists(Path.Combine(folder, launcher))), launcher);

        // Shared memory and the loopback interface only.
        string local = launcher == OpenMpi
            ? "--oversubscribe --bind-to none --mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo"
                + (Environment.IsPrivilegedProcess ? " --allow-run-as-root" : "")
            : "-launcher fork -hosts 127.0.0.1";
        ProcessStartInfo command = Command(
            $"summarize --mpi --threads 1 --output ~/all.vsum {arguments}",
            [launcher, .. local.Split(' '), "-n", $"{ranks}"]);
        command.Environment["TERM"] = "dumb";
        command.Environment["UCX_TLS"] = "self,sm";
        command.Environment["UCX_ERROR_SIGNALS"] = "";
        return ToolProcess.Run(command);
    }
}
