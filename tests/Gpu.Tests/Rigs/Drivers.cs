using ILGPU.Runtime.CPU;

namespace VarSel.Tests;

/// <summary>The devices that the kernels are tested on.</summary>
internal static class Drivers
{
    /// <summary>ILGPU's CPU accelerator: slow, with groups of 16 threads, but it checks every index.</summary>
    private static readonly Lazy<IDriver> Emulator =
        new(() => new IlgpuDriver(CPUDevice.Default.CreateAccelerator(IlgpuDriver.Configure().ToContext())));

    /// <summary>The drivers that compile the kernels.</summary>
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
                Assert.SkipUnless(GpuBackends.Cuda.Probe().IsAvailable, GpuBackends.Cuda.Probe().Description);
                return ((GpuBackend)GpuBackends.Cuda).Connect();
            default:
                Assert.Equal("emulator", name);
                return Emulator.Value;
        }
    }

    /// <summary>A back end that takes a driver for a fast GPU.</summary>
    public static GpuBackend AsGpu(IDriver driver) => new("test-gpu", () => new(driver.Name, () => driver, 1e13));
}
