using ILGPU.Runtime.CPU;

namespace VarSel.Tests;

/// <summary>The devices that the kernels are tested on.</summary>
internal static class Drivers
{
    /// <summary>ILGPU's CPU accelerator: slow, with groups of 16 threads, but it checks every index.</summary>
    private static readonly Lazy<IDriver> Emulator =
        new(() => new IlgpuDriver(CPUDevice.Default.CreateAccelerator(IlgpuDriver.Configure().ToContext())));

    /// <summary>The drivers that compile the kernels. CUDA is the stand-in, unless there is a real one.</summary>
    public static string[] Compiling => ["opencl", "cuda"];

    public static IDriver OpenCL => Named("opencl");

    public static IDriver Named(string name)
    {
        switch (name)
        {
            case "opencl":
                Prerequisites.RequireSystem(GpuBackends.OpenCL.Probe().IsAvailable, "An OpenCL device such as PoCL");
                return ((GpuBackend)GpuBackends.OpenCL).Connect();
            case "cuda":
                if (!GpuBackends.Cuda.Probe().IsAvailable)
                {
                    CudaStandIn.Require();
                }

                return ((GpuBackend)GpuBackends.Cuda).Connect();
            default:
                Assert.Equal("emulator", name);
                return Emulator.Value;
        }
    }

    /// <summary>A back end that takes a driver for a GPU: one with fast doubles, unless its rates are given.</summary>
    public static GpuBackend AsGpu(IDriver driver, PeakRates? peak = null) => AsGpu(driver.Name, () => driver, peak);

    public static GpuBackend AsGpu(string description, Func<IDriver> start, PeakRates? peak = null) =>
        new("test-gpu", () => new("", new Card(description, start, peak ?? new(1e13, 2e13))));

    /// <summary>The automatic choice beside a CPU so slow that every job is large.</summary>
    public static AutoBackend Eager(GpuBackend gpu) => new([gpu], new GivenTrials(1, new(1e13, 1e10)), threadFlops: 1);
}
