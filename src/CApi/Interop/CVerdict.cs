namespace VarSel.CApi;

/// <summary><c>varsel_verdict</c>.</summary>
internal struct CVerdict
{
    public long IsAlarm;
    public long IsChecked;
    public long Suspect;
    public double T2;
    public double Q;
    public double MaxZ;
    public double T2Limit;
    public double QLimit;
    public double MaxZLimit;
    public long MissingPicks;
    public double VarianceExplained;

    public static CVerdict Of(in Verdict verdict) => new()
    {
        IsAlarm = verdict.IsAlarm ? 1 : 0,
        IsChecked = verdict.Status == RowStatus.Unchecked ? 0 : 1,
        Suspect = verdict.Suspect ?? -1,
        T2 = verdict.T2 ?? double.NaN,
        Q = verdict.Q ?? double.NaN,
        MaxZ = verdict.MaxZ ?? double.NaN,
        T2Limit = verdict.Limits.T2 ?? double.NaN,
        QLimit = verdict.Limits.Q ?? double.NaN,
        MaxZLimit = verdict.Limits.MaxZ ?? double.NaN,
        MissingPicks = verdict.MissingPicks,
        VarianceExplained = verdict.VarianceExplained,
    };
}
