namespace VarSel.Selectors;

/// <summary>Tells a caller of each pick once, even if the selection starts again on another route.</summary>
internal sealed class PickProgress(IProgress<SelectionProgress> progress)
{
    private int reported = -1;

    public void Report(ReadOnlySpan<double> curve)
    {
        while (reported < curve.Length)
        {
            reported++;
            progress.Report(reported == 0 ? default : new(reported, curve[reported - 1]));
        }
    }
}
