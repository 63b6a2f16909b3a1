using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;

namespace VarSel.Gpu;

/// <summary>An ILGPU accelerator and its compiled kernels, which last as long as the process.</summary>
/// <remarks>
/// One lock covers every call: setting an OpenCL kernel's arguments is not thread-safe, and a job that deserves a GPU
/// fills it, so further streams would gain little.
/// </remarks>
internal class IlgpuDriver(Accelerator accelerator) : IDriver
{
    private readonly Lock turn = new();
    private readonly Dictionary<Type, (Delegate Launcher, int Side)> kernels = [];

    public string Name => accelerator.Name;

    protected Accelerator Accelerator => accelerator;

    /// <summary>
    /// How kernels are compiled. Whole inlining keeps structs in registers, and only O2 gives global loads.
    /// </summary>
    public static Context.Builder Configure() =>
        Context.Create().Inlining(InliningMode.Aggressive).Optimize(OptimizationLevel.O2);

    public static EntryPointDescription EntryPoint<TKernel>()
        where TKernel : struct, IKernel =>
        EntryPointDescription.FromExplicitlyGroupedKernel(new Action<TKernel>(Enter).Method);

    public ArrayView<T> Allocate<T>(long length)
        where T : unmanaged
    {
        lock (turn)
        {
            // Some drivers grant any size and fail only on first use, or take the process down.
            return length <= accelerator.MemorySize / ArrayView<T>.ElementSize
                ? accelerator.Allocate1D<T>(length).View.BaseView
                : throw new InsufficientMemoryException($"It has {accelerator.MemorySize * 1e-9:F1} GB");
        }
    }

    public void Free(IArrayView memory)
    {
        lock (turn)
        {
            using MemoryBuffer buffer = memory.Buffer;
            accelerator.DefaultStream.Synchronize();
        }
    }

    public void Upload<T>(ReadOnlySpan<T> source, ArrayView<T> target)
        where T : unmanaged
    {
        lock (turn)
        {
            target.CopyFromCPU(accelerator.DefaultStream, source);
        }
    }

    public void Download(ArrayView<double> source, Span<double> target)
    {
        lock (turn)
        {
            source.CopyToCPU(accelerator.DefaultStream, target);
        }
    }

    public int GroupSide<TKernel>()
        where TKernel : struct, IKernel
    {
        lock (turn)
        {
            return Compiled<TKernel>().Side;
        }
    }

    public void Launch<TKernel>(int groups, int threads, TKernel kernel)
        where TKernel : struct, IKernel
    {
        lock (turn)
        {
            var launch = (Action<AcceleratorStream, KernelConfig, TKernel>)Compiled<TKernel>().Launcher;
            launch(accelerator.DefaultStream, new KernelConfig(groups, threads), kernel);
        }
    }

    /// <summary>Compiles a kernel for the device.</summary>
    protected virtual Kernel Load(EntryPointDescription entry, bool hasBarriers) =>
        accelerator.LoadKernel(accelerator.CompileKernel(entry));

    protected virtual int MostThreads(Kernel kernel) =>
        Math.Min(accelerator.MaxNumThreadsPerGroup, accelerator.MaxGroupSize.X);

    private static void Enter<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel => kernel.Run();

    private (Delegate Launcher, int Side) Compiled<TKernel>()
        where TKernel : struct, IKernel
    {
        if (!kernels.TryGetValue(typeof(TKernel), out (Delegate, int) compiled))
        {
            Kernel kernel = Load(EntryPoint<TKernel>(), TKernel.HasBarriers);
            int side = IKernel.LargestSide;
            while (side > 1 && side * side > MostThreads(kernel))
            {
                side /= 2;
            }

            compiled = (kernel.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel>>(), side);
            kernels.Add(typeof(TKernel), compiled);
        }

        return compiled;
    }
}
