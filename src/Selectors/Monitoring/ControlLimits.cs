namespace VarSel;

/// <summary>The values above which a row's statistics raise an alarm. One that the row lacks has no limit.</summary>
public readonly record struct ControlLimits
{
    /// <summary>The limit for <see cref="Verdict.T2"/>.</summary>
    public double? T2 { get; internal init; }

    /// <summary>The limit for <see cref="Verdict.Q"/>.</summary>
    public double? Q { get; internal init; }

    /// <summary>The limit for <see cref="Verdict.MaxZ"/>.</summary>
    public double? MaxZ { get; internal init; }

    /// <summary>
    /// Whether all of them come from rows known to be normal. Otherwise they assume independent Gaussian rows, and on
    /// real data raise too many alarms.
    /// </summary>
    public bool IsCalibrated { get; internal init; }

    /// <summary>
    /// What the row's gaps multiply each theoretical limit by; NaN where either it or a whole row has none.
    /// </summary>
    internal (double T2, double Q, double MaxZ) GapFactors { get; init; }
}
