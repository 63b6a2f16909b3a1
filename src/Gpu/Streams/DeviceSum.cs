using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>A sum of Gram products in the device's memory, with one block of rows there at a time.</summary>
/// <param name="queue">The owner's queue.</param>
/// <param name="uploader">Brings the rows.</param>
/// <param name="sumCells">Holds the sum.</param>
internal sealed class DeviceSum(DeviceQueue queue, RowUploader uploader, DeviceBuffer sumCells)
    : IResidentSum, IDisposable
{
    private readonly MatrixProducts products = new(queue);
    private readonly DeviceBuffer blockCells = new(queue);
    private readonly DeviceBuffer fadingCells = new(queue);
    private readonly NativeBuffer fetched = new();

    /// <summary>The sum, in its upper triangle.</summary>
    public DeviceMatrix Triangle { get; private set; }

    public void Add(MatrixView rows, Centring centring, ReadOnlySpan<double> fading, bool overwrite)
    {
        Triangle = sumCells.Matrix(rows.Columns, rows.Columns);
        Partition blocks = uploader.Blocks(rows.Rows, rows.Columns);
        for (int block = 0; block < blocks.Count; block++)
        {
            (int first, int count) = blocks[block];
            DeviceMatrix x = blockCells.Matrix(count, rows.Columns);
            uploader.Upload(rows.SliceRows(first, count), centring, x);
            if (block == 0 && !overwrite && !fading.IsEmpty)
            {
                queue.ForEachCell(Triangle, new Fade(Triangle, fadingCells.Upload(fading)));
            }

            products.Multiply(x, x, Triangle, block == 0 && overwrite ? Update.Overwrite : Update.Add, upperOnly: true);
        }
    }

    public unsafe void AddTo(Matrix gram, bool overwrite)
    {
        // The whole triangle comes down before any of it is added, so a failure leaves the caller's matrix alone.
        int order = gram.Rows;
        double* packed = fetched.Reserve(CellsAbove(order, order));
        Partition bands = uploader.Blocks(order, order);
        for (int band = 0; band < bands.Count; band++)
        {
            (int first, int count) = bands[band];
            DeviceMatrix rows = Triangle.SliceRows(first, count).SliceColumns(first, order - first);
            DeviceVector cells = blockCells.Vector((int)CellsAbove(count, rows.Columns));
            queue.ForEachCell(rows, new PackTriangle(rows, cells));
            queue.Download(cells, new Span<double>(packed + CellsAbove(first, order), cells.Length));
        }

        for (int i = 0; i < order; i++)
        {
            Span<double> row = gram.Row(i)[i..], added = new(packed + CellsAbove(i, order), order - i);
            if (overwrite)
            {
                added.CopyTo(row);
            }
            else
            {
                queue.Cpu.Simd.AddScaled(added, 1, row);
            }
        }
    }

    public void Dispose() => fetched.Dispose();

    /// <summary>The cells of an upper triangle that lie above a row.</summary>
    private static long CellsAbove(long row, long columns) => (row * columns) - ((row * (row - 1)) >> 1);

    /// <summary>S = D·S·D, on the upper triangle.</summary>
    internal readonly struct Fade(DeviceMatrix sum, DeviceVector d) : ICellKernel
    {
        public void Run(int row, int column)
        {
            if (column >= row)
            {
                sum[row, column] = sum[row, column] * d[column] * d[row];
            }
        }
    }

    /// <summary>Writes the cells on and above the diagonal, row after row.</summary>
    internal readonly struct PackTriangle(DeviceMatrix rows, DeviceVector packed) : ICellKernel
    {
        public void Run(int row, int column)
        {
            if (column >= row)
            {
                packed[(int)CellsAbove(row, rows.Columns) + column - row] = rows[row, column];
            }
        }
    }
}
