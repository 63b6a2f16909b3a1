using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>One owner's workspace on a GPU. Rows go up in blocks and are centred there; G or X then stays.</summary>
/// <param name="queue">The owner's queue, which this disposes.</param>
/// <param name="blockCells">The most numbers that one transfer of rows carries.</param>
/// <param name="blockVariables">The variables that the wide form stages at a time.</param>
internal sealed class GpuDevice(DeviceQueue queue, int blockCells = 4 << 20, int blockVariables = 2048) : Device
{
    private readonly MatrixProducts products = new(queue);
    private readonly GpuAlgebra algebra = new(queue, blockVariables);
    private readonly NativeBuffer hostCells = new();
    private readonly DeviceBuffer residentCells = new(queue);
    private readonly DeviceBuffer rowCells = new(queue);
    private readonly DeviceSum sum = new(queue, new RowUploader(queue, blockCells));
    private readonly DeviceBuffer centringCells = new(queue);
    private GpuGram? gramForm;
    private WideGram<DeviceMatrix>? wideForm;

    public override IResidentSum Sum => sum;

    public override void AddGram(MatrixView rows, Centring centring, Matrix gram, bool overwrite)
    {
        sum.Add(rows, centring, fading: default, overwrite: true);
        sum.AddTo(gram, overwrite);
    }

    public override WholeGram LoadTall(MatrixView rows, Centring centring)
    {
        DeviceMatrix gram = residentCells.Matrix(rows.Columns, rows.Columns);
        ComputeGram(rows, centring, gram);
        return LoadTriangle(gram);
    }

    public override WholeGram LoadGram(Matrix gram)
    {
        DeviceMatrix resident = residentCells.Matrix(gram.Rows, gram.Columns);
        Upload(gram.View, default, resident);
        return LoadTriangle(resident);
    }

    public override WholeGram LoadWide(MatrixView rows, Centring centring)
    {
        DeviceMatrix x = residentCells.Matrix(rows.Rows, rows.Columns);
        Upload(rows, Upload(centring), x);
        wideForm ??= new(queue.Cpu.Simd, algebra);
        return wideForm.Load(x.Transposed, rows.Columns, rows.Rows);
    }

    public override void Dispose()
    {
        gramForm?.Dispose();
        wideForm?.Dispose();
        sum.Dispose();
        hostCells.Dispose();
        queue.Dispose();
    }

    private static unsafe Span<double> Flatten(Matrix packed) => new(packed.Address(0), packed.Rows * packed.Columns);

    /// <summary>Unpadded like the device's matrices, so that a block of rows is one transfer.</summary>
    private unsafe Matrix HostMatrix(int rows, int columns) =>
        new(hostCells.Reserve((long)rows * columns), rows, columns, columns);

    private Partition Blocks(int rows, int columns) => Partition.Even(rows, Math.Max(1, blockCells / columns));

    private GpuGram LoadTriangle(DeviceMatrix gram)
    {
        queue.ForEachCell(gram, new Mirror(gram));
        gramForm ??= new GpuGram(queue, algebra);
        return gramForm.Load(gram);
    }

    /// <summary>Writes the upper triangle of XᵀX, with one block of X on the device at a time.</summary>
    private void ComputeGram(MatrixView rows, Centring centring, DeviceMatrix gram)
    {
        DeviceMatrix map = Upload(centring);
        Partition blocks = Blocks(rows.Rows, rows.Columns);
        for (int block = 0; block < blocks.Count; block++)
        {
            (int first, int count) = blocks[block];
            DeviceMatrix x = rowCells.Matrix(count, rows.Columns);
            Upload(rows.SliceRows(first, count), map, x);
            products.Multiply(x, x, gram, block == 0 ? Update.Overwrite : Update.Add, upperOnly: true);
        }
    }

    /// <summary>The origins, scales and shifts as three rows, or no rows for an empty centring.</summary>
    private DeviceMatrix Upload(Centring centring)
    {
        if (centring.IsEmpty)
        {
            return default;
        }

        DeviceMatrix map = centringCells.Matrix(3, centring.Origin.Length);
        queue.Upload(centring.Origin, map.Row(0));
        queue.Upload(centring.Scale, map.Row(1));
        queue.Upload(centring.Shift, map.Row(2));
        return map;
    }

    /// <summary>
    /// The host turns any layout and precision into rows of doubles, while the device works on earlier ones.
    /// </summary>
    private void Upload(MatrixView rows, DeviceMatrix centring, DeviceMatrix target)
    {
        Partition blocks = Blocks(rows.Rows, rows.Columns);
        for (int block = 0; block < blocks.Count; block++)
        {
            (int first, int count) = blocks[block];
            Matrix staged = HostMatrix(count, rows.Columns);
            queue.Cpu.Centre(rows.SliceRows(first, count), default, staged);
            queue.Upload(Flatten(staged), target.SliceRows(first, count).Flatten());
        }

        if (centring.Rows > 0)
        {
            queue.ForEachCell(target, new Centre(target, centring.Row(0), centring.Row(1), centring.Row(2)));
        }
    }
}
