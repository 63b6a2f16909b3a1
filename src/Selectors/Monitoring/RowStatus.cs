namespace VarSel;

/// <summary>What a <see cref="ProcessMonitor"/> makes of a row.</summary>
public enum RowStatus
{
    /// <summary>So much of the row is missing that it has no statistic.</summary>
    Unchecked,

    /// <summary>Every statistic that the row has is within its limit.</summary>
    Normal,

    /// <summary>A statistic is above its limit.</summary>
    Alarm,
}
