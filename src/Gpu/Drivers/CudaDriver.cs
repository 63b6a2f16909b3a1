using System.Runtime.InteropServices;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace VarSel.Gpu;

/// <summary>Finds the NVIDIA GPUs, and loads ILGPU's PTX on one as it is.</summary>
internal sealed class CudaDriver(CudaAccelerator accelerator) : IlgpuDriver(accelerator)
{
    private const string Remedy =
        "No CUDA device was found. It needs an NVIDIA GPU and its driver (Debian: nvidia-driver and libcuda1); " +
        "the CUDA toolkit is not needed.";

    /// <summary>CU_DEVICE_ATTRIBUTE_SINGLE_TO_DOUBLE_PRECISION_PERF_RATIO.</summary>
    private const DeviceAttributeKind FloatToDoubleRatio = (DeviceAttributeKind)87;

    public static Discovery Discover()
    {
        DriverLibraries.Offer();
        if (DriverLibraries.Cuda == 0)
        {
            return new(Remedy);
        }

        return StartError() is { } error
            ? new(error)
            : new(Remedy, [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().Select(Describe)]);
    }

    protected override nint AllocateHost(long bytes)
    {
        using ScopedAcceleratorBinding binding = Accelerator.BindScoped();
        CudaException.ThrowIfFailed(CudaAPI.CurrentAPI.AllocateHostMemory(out nint memory, (nint)bytes));
        return memory;
    }

    protected override void FreeHost(nint memory)
    {
        using ScopedAcceleratorBinding binding = Accelerator.BindScoped();
        CudaException.ThrowIfFailed(CudaAPI.CurrentAPI.FreeHostMemory(memory));
    }

    protected override Kernel Load(EntryPointDescription entry, bool hasBarriers)
    {
        var compiled = (PTXCompiledKernel)Accelerator.CompileKernel(entry);
        try
        {
            return Accelerator.LoadKernel(compiled);
        }
        catch (CudaException failure)
        {
            // ILGPU has dropped the log, so fail once more to get it.
            using ScopedAcceleratorBinding binding = Accelerator.BindScoped();
            CudaAPI.CurrentAPI.LoadModule(out _, compiled.PTXAssembly, out string? log);
            throw DriverFailure.WithLog(failure, log);
        }
    }

    /// <summary>What <c>cuInit</c> says, which ILGPU turns into an empty list of devices.</summary>
    private static unsafe string? StartError()
    {
        nint library = DriverLibraries.Cuda;
        var start = (delegate* unmanaged<int, CudaError>)NativeLibrary.GetExport(library, "cuInit");
        var explain = (delegate* unmanaged<CudaError, nint*, int>)NativeLibrary.GetExport(library, "cuGetErrorString");
        CudaError error = start(0);
        if (error == CudaError.CUDA_SUCCESS)
        {
            return null;
        }

        nint text = 0;
        _ = explain(error, &text);
        return $"The NVIDIA driver is installed, but cuInit failed with error {(int)error}: " +
            $"{Marshal.PtrToStringUTF8(text) ?? "unknown error"}. Check nvidia-smi and CUDA_VISIBLE_DEVICES.";
    }

    private static Card Describe(CudaDevice device)
    {
        if (device is not { Architecture: { } chip, InstructionSet: { } instructions }
            || !PTXCodeGenerator.SupportedInstructionSets.Contains(instructions))
        {
            return new($"ILGPU does not support {device.Name} with this driver.");
        }

        // The float units of a multiprocessor, by compute capability.
        int units = chip is { Major: 7 } or { Major: 6 or 8, Minor: 0 } ? 64 : 128;
        double floats = 2e6 * units * device.NumMultiprocessors * device.ClockRate;
        int ratio = Math.Max(1, CudaAPI.CurrentAPI.GetDeviceAttribute(FloatToDoubleRatio, device.DeviceId));
        var peak = new PeakRates(floats / ratio, floats);
        return new(
            $"{device.Name}, {peak.Describe(device.MemorySize)}",
            () => new CudaDriver(device.CreateCudaAccelerator(Configure().ToContext())),
            peak);
    }
}
