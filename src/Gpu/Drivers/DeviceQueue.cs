using ILGPU;
using VarSel.Kernels;

namespace VarSel.Gpu;

/// <summary>
/// One owner's use of a shared driver. It owns the memory that it allocates, watches for cancellation before every
/// launch, and turns each failure of the driver into a <see cref="BackendException"/>.
/// </summary>
internal sealed class DeviceQueue(IDriver driver, Cpu cpu) : IDisposable
{
    private readonly List<IArrayView> allocations = [];

    /// <summary>The owner's share of the processor, for the work that stays on the host.</summary>
    public Cpu Cpu => cpu;

    public ArrayView<T> Allocate<T>(long length)
        where T : unmanaged
    {
        try
        {
            ArrayView<T> memory = driver.Allocate<T>(length);
            allocations.Add(memory);
            return memory;
        }
        catch (Exception failure)
        {
            throw Explain($"allocate {Math.Ceiling(length * 1e-6 * ArrayView<T>.ElementSize)} MB", failure);
        }
    }

    /// <summary>Frees an allocation. An empty view is none.</summary>
    public void Free(IArrayView memory)
    {
        if (allocations.RemoveAll(owned => owned.Buffer == memory.Buffer) == 0)
        {
            return;
        }

        try
        {
            driver.Free(memory);
        }
        catch (Exception)
        {
            // A lost device cannot free either, and that must not stop the fallback. Any further use reports the loss.
        }
    }

    public void Upload(ReadOnlySpan<double> source, DeviceVector target) => Upload(source, target.Contiguous());

    public void Upload<T>(ReadOnlySpan<T> source, ArrayView<T> target)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(source.Length, target.Length);
        try
        {
            driver.Upload(source, target);
        }
        catch (Exception failure)
        {
            throw Explain("receive data", failure);
        }
    }

    /// <summary>Waits for the kernels launched so far, so their failures surface here.</summary>
    public void Download(DeviceVector source, Span<double> target)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(target.Length, source.Length);
        ArrayView<double> cells = source.Contiguous();
        try
        {
            driver.Download(cells, target);
        }
        catch (Exception failure)
        {
            throw Explain("finish its work", failure);
        }
    }

    /// <inheritdoc cref="IDriver.GroupSide"/>
    public int GroupSide<TKernel>()
        where TKernel : struct, IKernel
    {
        try
        {
            return driver.GroupSide<TKernel>();
        }
        catch (Exception failure)
        {
            throw Explain("compile a kernel", failure);
        }
    }

    /// <summary>Runs groups of <see cref="GroupSide"/>² threads.</summary>
    public void Launch<TKernel>(long groups, TKernel kernel)
        where TKernel : struct, IKernel
    {
        cpu.Team.Cancellation.ThrowIfCancellationRequested();
        int side = GroupSide<TKernel>();
        try
        {
            if (groups > 0)
            {
                driver.Launch(checked((int)groups), side * side, kernel);
            }
        }
        catch (Exception failure)
        {
            throw Explain("run a kernel", failure);
        }
    }

    /// <summary>Gives each cell of a matrix a thread, and neighbours in memory neighbouring threads.</summary>
    public void ForEachCell<TCell>(DeviceMatrix shape, TCell cell)
        where TCell : struct, ICellKernel
    {
        int side = GroupSide<CellGrid<TCell>>(), threads = side * side;
        long cells = (long)shape.Rows * shape.Columns;
        Launch((cells + threads - 1) / threads, new CellGrid<TCell>(cell, shape));
    }

    /// <summary>Gives each cell of a vector a thread, as the columns of one row.</summary>
    public void ForEachCell<TCell>(DeviceVector shape, TCell cell)
        where TCell : struct, ICellKernel => ForEachCell(shape.AsRow(), cell);

    public void Dispose()
    {
        while (allocations.Count > 0)
        {
            Free(allocations[^1]);
        }
    }

    private BackendException Explain(string action, Exception failure) =>
        DriverFailure.Explain(driver.Name, action, failure);
}
