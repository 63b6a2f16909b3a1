using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.IR.Types;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace VarSel.Gpu;

/// <summary>
/// Finds the OpenCL device to use, and loads ILGPU's kernels on it as <see cref="OpenCLSource"/> mends them.
/// </summary>
internal sealed class OpenCLDriver(CLAccelerator accelerator, bool hasGenericAddresses) : IlgpuDriver(accelerator)
{
    private const string Remedy =
        "No OpenCL device was found. Install the GPU's OpenCL driver and the loader (Debian and Ubuntu: " +
        "ocl-icd-opencl-dev); pocl-opencl-icd runs OpenCL on the CPU.";

    /// <summary>
    /// OpenCL does not tell a compute unit's double-precision units. Graphics chips have about this many.
    /// </summary>
    private const int AssumedUnits = 2;

    public static Discovery Discover()
    {
        CLDevice[] devices = [.. CLDevice.GetDevices(_ => true).Cast<CLDevice>()];
        if (devices.Where(device => device.Capabilities.Float64).MaxBy(GpuFlops) is not { } best)
        {
            return new(devices.Length == 0
                ? Remedy
                : $"No OpenCL device has double precision. There is only {string.Join(", ", devices.Select(Label))}.");
        }

        string kind = IsGpu(best.DeviceType) ? $"{best.MemorySize * 1e-9:F0} GB"
            : best.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_CPU) ? "a CPU, not a GPU"
            : "not a GPU";
        return new($"{Label(best)}, {kind}", () => Connect(best), GpuFlops(best));
    }

    /// <summary>A simulator claims to be every type of device at once.</summary>
    public static bool IsGpu(CLDeviceType type) =>
        (type & ~CLDeviceType.CL_DEVICE_TYPE_DEFAULT) == CLDeviceType.CL_DEVICE_TYPE_GPU;

    protected override Kernel Load(EntryPointDescription entry, bool hasBarriers)
    {
        var generated = (CLCompiledKernel)Accelerator.CompileKernel(entry);
        string source = OpenCLSource.Mend(generated.Source, hasBarriers, hasGenericAddresses);

        // The entry point as ILGPU's own back end describes it.
        var shared = new SharedMemorySpecification(0, false);
        var entryPoint = new SeparateViewEntryPoint(
            entry, shared, KernelSpecialization.Empty, new TypeInformationManager(), numImplementationFieldsPerView: 2);
        return Accelerator.LoadKernel(
            new CLCompiledKernel(Accelerator.Context, entryPoint, null, source, generated.CVersion));
    }

    // OpenCL lowers the device's limit for a kernel that needs many registers.
    protected override int MostThreads(Kernel kernel) =>
        Math.Min(base.MostThreads(kernel), Accelerator.EstimateGroupSize(kernel));

    private static string Label(CLDevice device) => $"{device.Name.Trim()} ({device.PlatformName.Trim()})";

    private static double GpuFlops(CLDevice device) =>
        IsGpu(device.DeviceType) ? 2e6 * AssumedUnits * device.NumMultiprocessors * Math.Max(1, device.ClockRate) : 0;

    private static OpenCLDriver Connect(CLDevice listed)
    {
        // ILGPU refuses a device without generic addresses, which the mended source does not need. The flag is
        // internal, and is set on a copy so that the listed device stays truthful.
        var device = new CLDevice(listed.PlatformId, listed.DeviceId);
        typeof(CLCapabilityContext)
            .GetProperty(nameof(CLCapabilityContext.GenericAddressSpace))!
            .SetValue(device.Capabilities, true);
        return new(device.CreateCLAccelerator(Configure().ToContext()), listed.Capabilities.GenericAddressSpace);
    }
}
