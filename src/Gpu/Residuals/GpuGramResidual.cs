namespace VarSel.Gpu;

/// <summary>The Gram form on a GPU: both triangles of G, which are only ever read.</summary>
internal sealed class GpuGramResidual(DeviceQueue queue) : GpuResidual(queue)
{
    /// <summary>
    /// A trip to the device and back, some 50 µs, takes about as long as reading this many cells there.
    /// </summary>
    private const long RoundTripCells = 4 << 20;

    private DeviceMatrix gram;
    private DeviceMatrix inverseFactor;

    // A column reads its row of G and the whole of F, and a product reads the whole of G.
    public override int ColumnsPerProduct =>
        2 + (int)((long)Variables * Variables / (RoundTripCells + (Variables * (1L + Rank))));

    protected override bool IsWide => false;

    /// <summary>G − FᵀF. G is its own transpose, whose columns are contiguous like the rows of F.</summary>
    private Deflated Remainder => new(gram.Transposed, DeviceFactor, DeviceFactor);

    public void Load(DeviceMatrix symmetric)
    {
        gram = symmetric;
        DeviceVector totals = Output(gram.Rows);
        Queue.ForEachCell(totals, new Scale(gram.Diagonal.AsRow(), 1, totals.AsRow()));
        Begin(totals);
    }

    public override void GramColumn(int column, Span<double> values) => Queue.Download(gram.Row(column), values);

    public override void Invert(ReadOnlySpan<double> scales, double ridge, Span<double> inverseDiagonal)
    {
        inverseFactor = Inverse.Compute(gram, Input(scales), ridge);
        DeviceVector diagonal = Output(Variables);
        Sums.Dots(inverseFactor, inverseFactor, diagonal);
        Queue.Download(diagonal, inverseDiagonal);
    }

    public override void InverseColumn(int column, Span<double> values)
    {
        DeviceMatrix nonzero = inverseFactor.SliceRows(column, Variables - column);
        DownloadProduct(nonzero, nonzero.Column(column), values);
    }

    protected override void MultiplyGram(ReadOnlySpan<double> x, Span<double> y) => DownloadProduct(gram, Input(x), y);

    protected override void ComputeFactorRow(int pivot, DeviceVector row)
    {
        // The pivot's own cell comes from the diagonal that was judged positive, not from a second rounding of it.
        double root = Math.Sqrt(Diagonal[pivot]);
        Queue.ForEachCell(row, new Deflated.CopyColumn(Remainder, pivot, 1 / root, row));
        Queue.Upload([root], row.Slice(pivot, 1));
    }

    protected override void Score(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, DeviceVector scores) =>
        Sums.WeightedSquares(Remainder, Input(columns), Input(weights), scores);

    protected override void LowerCorrelations(DeviceVector scales, DeviceVector smallest) =>
        LowerMinima.Run(Queue, gram, 0, 0, scales, smallest);
}
