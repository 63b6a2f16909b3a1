namespace VarSel.Gpu;

/// <summary>How fast a GPU multiplies, in operations a second, and receives rows, in bytes a second.</summary>
internal readonly record struct GpuSpeed(double Flops, double Bandwidth)
{
    /// <summary>The operations a second on a job that allows the screen: in floats, if its doubles are slow.</summary>
    public double ScreenFlops { get; init; } = Flops;
}

/// <summary>The measured speeds of this machine. Each is measured once, so a stream's choice does not waver.</summary>
internal interface ITrials
{
    /// <summary>The operations a second of the Gram product on this many threads.</summary>
    double CpuFlops(int threads);

    /// <summary>Starts a GPU, and times it while this many threads feed it.</summary>
    /// <exception cref="BackendException">The GPU failed.</exception>
    GpuSpeed Speed(Card card, int threads);
}
