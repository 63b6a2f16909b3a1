using System.CommandLine;
using VarSel.Gpu;

namespace VarSel.Cli;

/// <summary>The options that say where the arithmetic runs.</summary>
internal static class ComputeFlags
{
    /// <summary>Every back end, the default first.</summary>
    public static Backend[] Backends { get; } =
        [GpuBackends.Auto, Backend.Simd, Backend.Blas, Backend.Mkl, GpuBackends.Cuda, GpuBackends.OpenCL];

    public static Option<string> Threads { get; } =
        Flag.Value("--threads", "N", "The most CPU threads to use. The default is one for each processor.");

    private static Choice BackendChoice { get; } = new(
        "--backend",
        "NAME",
        "Where to compute: auto (default), simd, blas, mkl, cuda or opencl. See varsel backends.",
        Array.ConvertAll(Backends, backend => backend.Name));

    private static Option<string> Device { get; } = Flag.Value(
        "--device", "N", "The GPU to use, from 0. The default is the fastest, or under MPI one for each local rank.");

    public static Option[] All { get; } = [BackendChoice, Device, Threads];

    public static int? ThreadCount(Invocation call) => call.Integer(Threads, least: 1);

    public static int? DeviceNumber(Invocation call) => call.Integer(Device, least: 0);

    /// <summary>The options that the user gave. A back end that is not there is refused before any work.</summary>
    public static MomentsOptions Read(Invocation call)
    {
        Backend backend = Backends[call.Chosen(BackendChoice)];
        if (backend == Backend.Simd || backend == Backend.Blas || backend == Backend.Mkl)
        {
            call.Refuse($"has no effect with --backend {backend.Name}, which computes on the CPU.", Device);
        }

        backend = DeviceNumber(call) is { } device ? backend.OnDevice(device) : backend;
        if (backend != GpuBackends.Auto && backend.Probe() is { IsAvailable: false } status)
        {
            throw new InputException($"The {backend.Name} back end is not available. {status.Description}");
        }

        return new() { Backend = backend, Threads = ThreadCount(call) };
    }
}
