using VarSel.Data;
using VarSel.Gpu;

namespace VarSel.Tests;

/// <summary>The examples of sharing moments, and of devices and their check, word for word.</summary>
public sealed class BackendExampleTests
{
    [Fact]
    public void The_library_page_selects_from_a_snapshot()
    {
        MatrixView rows = Simulation.EmissionSpectra(rows: 300, columns: 96).ToTable().View;

        using var live = new Moments(rows.Columns);
        live.Add(rows);                                // on any thread, at any time
        using Moments snapshot = live.Snapshot();      // waits for the current block, and copies 4v² bytes
        Selection current = Selector.Select(snapshot, new() { Count = 5, Refine = true });

        Assert.Equal(Selector.Select(rows, new() { Count = 5, Refine = true }).Indices, current.Indices);
    }

    [Fact]
    public void The_back_ends_page_names_a_device_and_checks_it()
    {
        Backend second = GpuBackends.Cuda.OnDevice(1);
        BackendCheck check = BackendCheck.Run([second], size: 256)[0];
        Console.WriteLine(check.Passed ? $"{check.Cases[0].SimdTime / check.Cases[0].Time:F1} times" : check.Failure);

        Assert.Equal(second.Probe().IsAvailable ? null : second.Probe().Description, check.Failure);
    }
}
