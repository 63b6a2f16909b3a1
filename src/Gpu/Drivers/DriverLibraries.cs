using System.Runtime.InteropServices;

namespace VarSel.Gpu;

/// <summary>
/// Loads the drivers by their run-time names. ILGPU asks for libcuda.so and libOpenCL.so, which come with development
/// packages: a container seldom has them, and the CUDA toolkit's libcuda.so is a stub.
/// </summary>
internal static class DriverLibraries
{
    private static readonly Lazy<nint> CudaLibrary =
        new(() => Load("libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1", "libcuda.so", "nvcuda.dll"));

    // The short name comes first here, because simulators and tracers stand in under it.
    private static readonly Lazy<nint> OpenCLLibrary = new(() => Load("libOpenCL.so", "libOpenCL.so.1", "OpenCL.dll"));

    private static readonly Lazy<bool> Resolver = new(SetResolver);

    /// <summary>NVIDIA's driver; 0 if it is not installed.</summary>
    public static nint Cuda => CudaLibrary.Value;

    /// <summary>The OpenCL loader; 0 if it has none of its usual names.</summary>
    public static nint OpenCL => OpenCLLibrary.Value;

    /// <summary>Call this before ILGPU first looks for a device, because it looks only once.</summary>
    public static void Offer() => _ = Resolver.Value;

    private static bool SetResolver()
    {
        try
        {
            NativeLibrary.SetDllImportResolver(
                typeof(ILGPU.Context).Assembly,
                (name, _, _) => name switch { "cuda" => Cuda, "OpenCL" => OpenCL, _ => 0 });
            return true;
        }
        catch (InvalidOperationException)
        {
            // The application uses ILGPU too, and has said where its libraries are.
            return false;
        }
    }

    private static nint Load(params string[] names) =>
        names.Select(name => NativeLibrary.TryLoad(name, out nint library) ? library : 0).FirstOrDefault(
            library => library != 0);
}
