namespace VarSel;

/// <summary>How rows are dealt into folds.</summary>
public enum FoldLayout
{
    /// <summary>Fold f of F holds rows f·m/F up to (f + 1)·m/F. Right for data that is ordered in time.</summary>
    Contiguous,

    /// <summary>Row i is in fold i mod F. Right for independent rows that are sorted by something else.</summary>
    Interleaved,
}
