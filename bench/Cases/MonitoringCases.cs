namespace VarSel.Bench;

/// <summary>Judging one row of 2046 channels with 20 picks, against reconstructing it.</summary>
internal static class MonitoringCases
{
    private enum Fault
    {
        None,
        NewLine,
        DeadPick,
    }

    public static IEnumerable<Case> On(Sample sample) =>
    [
        Make("monitor a row", sample, Fault.None),
        Make("monitor a row with a new line", sample, Fault.NewLine),
        Make("monitor a row with a dead pick", sample, Fault.DeadPick),
    ];

    private static Case Make(string job, Sample sample, Fault fault)
    {
        Case timed = Targets.Make(
            job, sample, "Model.Reconstruct", 1.5, new() { Threads = 1 }, (table, _) => Check(table, fault));
        return timed with { AllocatesNothing = true };
    }

    /// <summary>A row with a fault also has its suspect worked out.</summary>
    private static Workload Check(Table table, Fault fault)
    {
        var model = Model.Fit(table.View, Selector.Select(table.View, new() { Count = 20 }).Indices);
        var monitor = new ProcessMonitor(model).Calibrate(table.View);
        double[] row = table.Values.Span.Slice(table.Rows / 2 * table.Columns, table.Columns).ToArray();
        double[] picked = new double[20], estimates = new double[table.Columns];
        int line = Enumerable.Range(table.Columns / 2, 21).Except(model.Indices).First(), pick = model.Indices[0];
        row[line] += fault == Fault.NewLine ? 20 * model.ResidualStandardDeviations[line] : 0;
        row[pick] *= fault == Fault.DeadPick ? 0 : 1;
        model.Transform(row, picked);
        return monitor.Check(row).Suspect == fault switch { Fault.NewLine => line, Fault.DeadPick => pick, _ => null }
            ? new(() => monitor.Check(row), () => model.Reconstruct(picked, estimates))
            : throw new InvalidOperationException($"The monitor was wrong about a row whose fault is {fault}.");
    }
}
