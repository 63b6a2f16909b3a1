namespace VarSel.Kernels;

/// <summary>The caller's rows, read in place and centred on the way, for as long as a call lasts.</summary>
internal sealed unsafe class CallerRows(Cpu cpu, ColumnMeans means) : IRows
{
    private byte* first;
    private (bool IsSingle, int Rows, int Columns, (long, long) Strides) shape;

    public int Observations => shape.Rows;

    public int Variables => shape.Columns;

    public TileSource Source => new(View, Centring);

    public MatrixView View => first != null
        ? new(in *first, shape.IsSingle, shape.Rows, shape.Columns, shape.Strides)
        : throw new InvalidOperationException("The rows are at hand only during a call.");

    public Centring Centring => means.CentreOnMeans();

    /// <summary>Runs a job with the rows at hand. An empty view stands for none.</summary>
    public T Lend<TState, T>(MatrixView rows, TState state, Func<TState, T> job)
    {
        fixed (byte* pinned = &rows.First)
        {
            first = pinned;
            shape = (rows.IsSingle, rows.Rows, rows.Columns, (rows.RowStride, rows.ColumnStride));
            try
            {
                return job(state);
            }
            finally
            {
                first = null;
            }
        }
    }

    public void ReadVariables(ReadOnlySpan<int> columns, Matrix target)
    {
        Centring centring = Centring;
        for (int i = 0; i < columns.Length; i++)
        {
            // As a row, the variable is gathered in one loop, and is then centred as the kernels do it.
            int j = columns[i];
            Span<double> variable = target.Row(i);
            ReadOnlySpan<double> cells = View.Transposed.ReadRow(j, 0, variable);
            (double origin, double scale, double shift) = (centring.Origin[j], centring.Scale[j], centring.Shift[j]);
            for (int row = 0; row < variable.Length; row++)
            {
                variable[row] = ((cells[row] - origin) * scale) + shift;
            }
        }
    }

    public void Project(Matrix directions, Matrix target) => cpu.Thin.Project(Source, directions, target);

    /// <summary>Row i of the target is X times row i of the combinations.</summary>
    public void Combine(Matrix combinations, Matrix target) => cpu.Thin.Combine(Source, combinations, target);

    /// <summary>Writes |x_j|² for each variable.</summary>
    public void SquaredNorms(Span<double> squares) => cpu.Thin.SquaredNorms(Source, squares);
}
