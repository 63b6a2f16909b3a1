namespace VarSel.Kernels;

/// <summary>The upper triangle of a stream's Gram matrix, and the back end that adds to it.</summary>
internal sealed class GramSum : IDisposable
{
    /// <summary>A product of this many operations ends in about a tenth of a second, so it is left to end.</summary>
    private const double BriefFlops = 1L << 33;

    private readonly NativeBuffer cells = new();
    private readonly Matrix triangle;
    private bool isDisposed;

    public GramSum(int variables, ComputeOptions options)
    {
        Engine = new Engine(options);
        triangle = cells.Matrix(variables, variables);
    }

    public Engine Engine { get; }

    public Matrix Triangle
    {
        get
        {
            ObjectDisposedException.ThrowIf(isDisposed, typeof(Moments));
            return triangle;
        }
    }

    public double Diagonal(int variable) => triangle[variable, variable];

    /// <summary>G = D·G·D + XᵀX. If the team is cancelled, G stays as it was.</summary>
    /// <param name="rows">X, before its centring.</param>
    /// <param name="centring">Its centring.</param>
    /// <param name="fading">The diagonal of D; empty for the identity.</param>
    /// <param name="earlierRows">The rows behind G. With none, G counts as zero.</param>
    /// <param name="isExpendable">True if a cancellation may spoil G, which saves a second matrix.</param>
    public void Add(
        MatrixView rows, Centring centring, ReadOnlySpan<double> fading, long earlierRows, bool isExpendable)
    {
        Team team = Engine.Cpu.Team;
        bool mustSurvive = team.Cancellation.CanBeCanceled && earlierRows > 0 && !isExpendable;
        if (mustSurvive && (double)rows.Rows * rows.Columns * rows.Columns > BriefFlops)
        {
            using var apart = new NativeBuffer();
            Matrix product = apart.Matrix(rows.Columns, rows.Columns);
            Engine.AddGram(rows, centring, product, earlierRows, overwrite: true);
            team.Cancellation = default;
            Rescale(fading);
            TriangleUpdate.Add(Engine.Cpu, triangle, product);
            return;
        }

        team.Cancellation = mustSurvive ? default : team.Cancellation;
        Rescale(fading);
        Engine.AddGram(rows, centring, triangle, earlierRows, overwrite: earlierRows == 0);
    }

    /// <summary>G = D·G·D, from the diagonal of D; empty for the identity.</summary>
    public void Rescale(ReadOnlySpan<double> ratios)
    {
        if (!ratios.IsEmpty)
        {
            TriangleUpdate.Run(Engine.Cpu, triangle, overwrite: true, triangle, ratios, 0, ratios);
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        cells.Dispose();
        Engine.Dispose();
    }
}
