namespace VarSel.Kernels;

/// <summary>
/// A scratch matrix for each worker of a team. They lie many rows apart, because a loop down a column makes the
/// processor prefetch well past its last row, and would take the next worker's cache lines from it.
/// </summary>
internal readonly struct WorkerMatrices(NativeBuffer room, Team team, int rows, int columns)
{
    private const int GapRows = 64;

    private readonly Matrix all = room.Matrix((team.Size * (rows + GapRows)) - GapRows, columns);

    public Matrix this[int worker] => all.SliceRows(worker * (rows + GapRows), rows);
}
