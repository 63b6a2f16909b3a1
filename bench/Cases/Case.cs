namespace VarSel.Bench;

/// <summary>Some work, ready to be timed against a reference, and whatever must be freed afterwards.</summary>
internal sealed record Workload(Action Subject, Action Reference, params IDisposable[] Owned) : IDisposable
{
    /// <summary>The floating-point operations of the Gram product in the subject, if it has one.</summary>
    public double? Operations { get; init; }

    public void Dispose() => Array.ForEach(Owned, item => item.Dispose());
}

/// <summary>One benchmark. The report, the gate and BenchmarkDotNet all run cases.</summary>
/// <param name="Name">What is timed, on what.</param>
/// <param name="Against">The reference, in words.</param>
/// <param name="Target">
/// The most that the subject may take, in references; null for a figure that is only reported.
/// </param>
/// <param name="Threads">The threads of both sides.</param>
/// <param name="Prepare">Makes the data and the work; null when this machine lacks the data.</param>
internal sealed record Case(string Name, string Against, double? Target, int Threads, Func<Workload?> Prepare)
{
    /// <summary>Whether the target also asks that nothing is allocated.</summary>
    public bool AllocatesNothing { get; init; }

    public override string ToString() => Name;
}
