namespace VarSel.Gpu;

/// <summary>A kernel whose threads are independent, one for each cell of a matrix.</summary>
internal interface ICellKernel
{
    void Run(int row, int column);
}
