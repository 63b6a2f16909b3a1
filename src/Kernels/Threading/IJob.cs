namespace VarSel.Kernels;

/// <summary>
/// Work cut into items that write to separate memory. The cut depends on the problem and never on the number of
/// threads, which is why results have the same bits for any number.
/// </summary>
internal interface IJob
{
    /// <summary>
    /// Does one item. <paramref name="worker"/> is below the team's size and unique among running items.
    /// </summary>
    void Run(int item, int worker);
}
