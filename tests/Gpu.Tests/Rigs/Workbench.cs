namespace VarSel.Tests;

/// <summary>A queue on a driver, with arrays going to the device and back.</summary>
internal sealed class Workbench : IDisposable
{
    private readonly Cpu cpu = new(SimdKernels.Widest, threads: 1);

    public Workbench(IDriver driver) => Queue = new(driver, cpu);

    public DeviceQueue Queue { get; }

    /// <summary>A copy on the device, with its rows or its columns contiguous.</summary>
    public DeviceMatrix Upload(double[,] values, bool isRowMajor = true)
    {
        if (!isRowMajor)
        {
            return Upload(Plain.Transpose(values)).Transposed;
        }

        DeviceMatrix matrix = new DeviceBuffer(Queue).Matrix(values.GetLength(0), values.GetLength(1));
        Queue.Upload([.. values.Cast<double>()], matrix.Flatten());
        return matrix;
    }

    public DeviceMatrix<float> UploadFloats(double[,] values)
    {
        DeviceMatrix<float> matrix = new DeviceBuffer<float>(Queue).Matrix(values.GetLength(0), values.GetLength(1));
        Queue.Upload([.. values.Cast<double>().Select(value => (float)value)], matrix.Flatten().Contiguous());
        return matrix;
    }

    public DeviceVector Upload(double[] values) => new DeviceBuffer(Queue).Upload(values);

    public double[] Download(DeviceVector vector)
    {
        double[] values = new double[vector.Length];
        Queue.Download(vector, values);
        return values;
    }

    public double[,] Download(DeviceMatrix matrix)
    {
        double[][] rows = [.. Enumerable.Range(0, matrix.Rows).Select(i => Download(matrix.Row(i)))];
        return Plain.Matrix(matrix.Rows, matrix.Columns, (i, j) => rows[i][j]);
    }

    public void Dispose()
    {
        Queue.Dispose();
        cpu.Dispose();
    }
}
