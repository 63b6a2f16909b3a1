namespace VarSel.Bench;

/// <summary>Judging one row of 2046 channels with 20 picks, against reconstructing it.</summary>
internal static class MonitoringCases
{
    public static IEnumerable<Case> On(Sample spectra) =>
    [
        Make("monitor a row", spectra, RowStatus.Normal),
        Make("monitor a row that alarms", spectra, RowStatus.Alarm),
    ];

    private static Case Make(string job, Sample sample, RowStatus status) =>
        Targets.Make(job, sample, "Model.Reconstruct", 1.5, new() { Threads = 1 }, (table, _) => Check(table, status))
            with { AllocatesNothing = true };

    /// <summary>An alarm, here from a new emission line, also has its suspect worked out.</summary>
    private static Workload Check(Table table, RowStatus status)
    {
        var model = Model.Fit(table.View, Selector.Select(table.View, new() { Count = 20 }).Indices);
        var monitor = new ProcessMonitor(model).Calibrate(table.View);
        double[] row = table.Values.Span.Slice(table.Rows / 2 * table.Columns, table.Columns).ToArray();
        double[] picked = new double[20], estimates = new double[table.Columns];
        int line = Enumerable.Range(0, table.Columns).Except(model.Indices).First();
        row[line] += status == RowStatus.Alarm ? 20 * model.ResidualStandardDeviations[line] : 0;
        model.Transform(row, picked);
        return monitor.Check(row).Status == status
            ? new(() => monitor.Check(row), () => model.Reconstruct(picked, estimates))
            : throw new InvalidOperationException($"The row's verdict is not {status}.");
    }
}
