using System.Numerics.Tensors;

namespace VarSel.Kernels;

/// <summary>Rows of any layout, copied one after another in their own precision.</summary>
internal static unsafe class PackedRows
{
    private const int BandRows = 16;
    private const int StripColumns = 128;

    public static long Bytes(MatrixView rows) =>
        (long)rows.Rows * rows.Columns * (rows.IsSingle ? sizeof(float) : sizeof(double));

    /// <summary>The view of a copy.</summary>
    public static MatrixView View(byte* cells, bool isSingle, int rows, int columns) =>
        new(in *cells, isSingle, rows, columns, (columns, 1));

    public static void Copy(Cpu cpu, MatrixView rows, byte* target)
    {
        if (rows.IsSingle)
        {
            var bands = new Partition(rows.Rows, BandRows);
            cpu.Team.Run(new FloatJob(cpu.Simd, rows, (float*)target, bands), bands.Count, Bytes(rows) / 2);
        }
        else
        {
            cpu.Centre(rows, default, new Matrix((double*)target, rows.Rows, rows.Columns, rows.Columns));
        }
    }

    /// <summary>The centring kernel reads any layout but writes doubles, so floats pass through a tile.</summary>
    private readonly ref struct FloatJob(SimdKernels simd, MatrixView rows, float* target, Partition bands) : IJob
    {
        private readonly MatrixView rows = rows;

        public void Run(int item, int worker)
        {
            (int first, int count) = bands[item];
            double* cells = stackalloc double[BandRows * StripColumns];
            for (int left = 0; left < rows.Columns; left += StripColumns)
            {
                var tile = new Matrix(cells, count, Math.Min(StripColumns, rows.Columns - left), StripColumns);
                simd.Centre(rows.SliceRows(first, count), default, left, tile);
                for (int i = 0; i < count; i++)
                {
                    float* row = target + ((long)(first + i) * rows.Columns) + left;
                    TensorPrimitives.ConvertTruncating<double, float>(tile.Row(i), new(row, tile.Columns));
                }
            }
        }
    }
}
