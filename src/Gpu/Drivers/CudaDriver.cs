using ILGPU;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace VarSel.Gpu;

/// <summary>Finds the NVIDIA GPU to use. ILGPU's PTX runs as it is.</summary>
internal static class CudaDriver
{
    private const string Remedy =
        "No CUDA device was found. It needs an NVIDIA GPU and its driver (Debian: nvidia-driver and libcuda1); " +
        "the CUDA toolkit is not needed.";

    public static Discovery Discover()
    {
        // Listing through the predicate puts off the cost of a context until a device is used.
        List<CudaDevice> devices = [];
        Context.Builder builder = IlgpuDriver.Configure().Cuda((CudaDevice device) =>
        {
            devices.Add(device);
            return true;
        });

        if (devices.Where(IsSupported).MaxBy(PeakFlops) is not { } best)
        {
            return new(devices.Count == 0 ? Remedy : $"ILGPU does not support {devices[0].Name} with this driver.");
        }

        return new(
            $"{best.Name}, {best.MemorySize * 1e-9:F0} GB",
            () => new IlgpuDriver(best.CreateAccelerator(builder.ToContext())),
            PeakFlops(best));
    }

    private static bool IsSupported(CudaDevice device) =>
        device is { Architecture: not null, InstructionSet: { } instructions }
        && PTXCodeGenerator.SupportedInstructionSets.Contains(instructions);

    /// <summary>
    /// A multiprocessor of the data-centre chips (compute capability 6.0, 7.0, 8.0, 9.0 and 10.0) has at least 32
    /// double-precision units, and one of any other chip at least 2.
    /// </summary>
    private static double PeakFlops(CudaDevice device)
    {
        int units = device.Architecture is { Major: >= 6 and <= 10, Minor: 0 } ? 32 : 2;
        return 2e6 * units * device.NumMultiprocessors * device.ClockRate;
    }
}
