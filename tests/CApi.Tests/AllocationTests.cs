using VarSel.CApi;

namespace VarSel.Tests;

/// <summary>The calls of a control loop, made through their exported entry points in this process.</summary>
public sealed unsafe class AllocationTests
{
    private const int Rows = 50;
    private const int Columns = 12;
    private const int Picks = 3;

    private static readonly delegate* unmanaged<nint, CData*, nint, long, long*, double*, long*, Status> Select =
        &SelectionExports.SelectAgain;

    private static readonly delegate* unmanaged<nint, CMatrix*, double*, long, Status> Reconstruct =
        &ModelExports.Reconstruct;

    private static readonly delegate* unmanaged<nint, CMatrix*, long, CVerdict*, long, Status> Check =
        &MonitorExports.Check;

    [Fact]
    public void Selecting_again_reconstructing_and_monitoring_allocate_nothing()
    {
        double[,] data = Samples.Correlated(Rows, Columns, 1);
        var options = new SelectionOptions { Count = Picks, Threads = 1 };
        var fitted = Model.Fit(data, Selector.Select(data, options).Indices);
        nint selector = Handles.Add(new SelectorHandle(options));
        nint model = ModelHandle.Add(fitted), monitor = Handles.Add(new ProcessMonitor(fitted));

        Assert.Equal(0, Allocation.Of(() =>
        {
            fixed (double* cells = data)
            {
                long* indices = stackalloc long[Picks];
                double* results = stackalloc double[Columns];
                CMatrix all = new() { Cells = (byte*)cells, Rows = Rows, Columns = Columns };
                CMatrix row = all with { Rows = 1 }, picked = row with { Columns = Picks };
                CData rows = new() { Size = sizeof(CData), Rows = &all };
                long count;
                CVerdict verdict;

                Assert.True(Select(selector, &rows, 0, Picks, indices, results, &count) == Status.Ok);
                Assert.True(Reconstruct(model, &picked, results, Columns) == Status.Ok);
                Assert.True(Check(monitor, &row, 0, &verdict, 1) == Status.Ok);
            }
        }));
        Array.ForEach([selector, model, monitor], Handles.Release);
    }
}
