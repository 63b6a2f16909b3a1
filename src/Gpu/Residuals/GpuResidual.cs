using ILGPU;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// What the two forms on a GPU share: a copy of F on the device, and the transfers around each operation. Those carry
/// only vectors; every matrix stays where it is.
/// </summary>
internal abstract class GpuResidual(DeviceQueue queue) : Residual(queue.Cpu.Simd)
{
    private readonly Workspace<double> received = new();
    private readonly DeviceBuffer factorCells = new(queue);
    private readonly DeviceBuffer inputCells = new(queue);
    private readonly DeviceBuffer outputCells = new(queue);
    private readonly ColumnList columnList = new(queue);
    private DeviceMatrix factor;

    protected DeviceQueue Queue => queue;

    protected ColumnSums Sums { get; } = new(queue);

    protected InverseFactor Inverse { get; } = new(queue);

    /// <summary>
    /// The device's F. Rows that were taken back lie beyond it until they are restored or overwritten.
    /// </summary>
    protected DeviceMatrix DeviceFactor => factor.SliceRows(0, Rank);

    public sealed override void SquaredColumnNorms(
        ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, Span<double> norms)
    {
        if (columns.IsEmpty)
        {
            return;
        }

        DeviceVector scores = Output(Variables).Slice(0, columns.Length);
        Score(columns, weights, scores);
        queue.Download(scores, received.Resize(columns.Length));
        for (int i = 0; i < columns.Length; i++)
        {
            norms[columns[i]] = received[i];
        }
    }

    public sealed override void SmallestCorrelations(ReadOnlySpan<double> scales, Span<double> smallest)
    {
        smallest.Fill(1);
        DeviceVector minima = outputCells.Upload(smallest);
        LowerCorrelations(Input(scales), minima);
        queue.Download(minima, smallest);
    }

    /// <summary>Starts on a new matrix, given the diagonal of its G.</summary>
    protected void Begin(DeviceVector gramDiagonal)
    {
        factor = factorCells.Matrix(0, gramDiagonal.Length);
        queue.Download(gramDiagonal, received.Resize(gramDiagonal.Length));
        Begin(received.Span);
    }

    /// <summary>Uploads the argument of an operation, over that of the one before.</summary>
    protected DeviceVector Input(ReadOnlySpan<double> values) => inputCells.Upload(values);

    protected ArrayView<int> Input(ReadOnlySpan<int> columns) => columnList.Upload(columns, Variables);

    /// <summary>Room for the result of an operation, over that of the one before.</summary>
    protected DeviceVector Output(int length) => outputCells.Vector(length);

    /// <summary>Brings Aᵀx to the host.</summary>
    protected void DownloadProduct(DeviceMatrix a, DeviceVector x, Span<double> y)
    {
        DeviceVector product = Output(a.Columns);
        Sums.Multiply(a, x, product, Update.Overwrite);
        queue.Download(product, y);
    }

    protected sealed override void ComputeFactorRow(int pivot, Span<double> row)
    {
        factor = factorCells.Extend(DeviceFactor, Rank + 1);
        ComputeFactorRow(pivot, factor.Row(Rank));
        queue.Download(factor.Row(Rank), row);
    }

    protected override void OnReflected(int row, double cosine, double sine) => Reflect(factor, row, cosine, sine);

    protected void Reflect(DeviceMatrix rows, int row, double cosine, double sine) =>
        queue.ForEachCell(rows.Row(row), new Reflection(rows.Row(row), rows.Row(row + 1), cosine, sine));

    /// <summary>Writes the next row of F on the device.</summary>
    protected abstract void ComputeFactorRow(int pivot, DeviceVector row);

    /// <summary>Writes the listed columns' <see cref="SquaredColumnNorms"/>, one after another.</summary>
    protected abstract void Score(ReadOnlySpan<int> columns, ReadOnlySpan<double> weights, DeviceVector scores);

    /// <summary>Runs <see cref="LowerMinima"/> over the whole of G.</summary>
    protected abstract void LowerCorrelations(DeviceVector scales, DeviceVector smallest);
}
