using System.Reflection;
using System.Runtime.Loader;
using ILGPU.Runtime.OpenCL;

namespace VarSel.Tests;

public class AutoBackendTests
{
    private const double EightProcessors = 8 * AutoBackend.FlopsPerProcessor;
    private const double DataCentreGpu = 7e12;

    [Theory]
    [InlineData(2194, 2046, "simd")]
    [InlineData(0, 50_000, "simd")]
    [InlineData(100, 1_000_000, "simd")]
    [InlineData(1_000_000_000, 100, "simd")]
    [InlineData(100_000, 10_000, "first")]
    [InlineData(5000, 200_000, "first")]
    public void Looks_for_a_GPU_only_when_the_job_would_repay_it(long rows, int variables, string name)
    {
        bool hasLooked = false;
        var auto = new AutoBackend([Gpu("first", DataCentreGpu, () => hasLooked = true)], EightProcessors);

        Assert.Equal(name, auto.Choose(rows, variables, out string? note).Name);
        Assert.Equal(name != "simd", hasLooked);
        Assert.Null(note);
    }

    [Theory]
    [InlineData(4096, 4096, "simd")]
    [InlineData(1_000_000, 4096, "first")]
    [InlineData(1_000_000, 64, "simd")]
    public void A_stream_moves_to_the_GPU_once_it_is_long_and_only_in_long_blocks(long rows, int blockRows, string name)
    {
        var auto = new AutoBackend([Gpu("first", DataCentreGpu)], EightProcessors);

        Assert.Equal(name, auto.ChooseForBlock(rows, blockRows, 4000, out _).Name);
    }

    [Fact]
    public void Passes_over_a_device_that_is_no_GPU()
    {
        var both = new AutoBackend([Gpu("first", 0), Gpu("second", DataCentreGpu)], EightProcessors);
        var neither = new AutoBackend([Gpu("first", 0)], EightProcessors);

        Assert.Equal("second", both.Choose(100_000, 10_000, out _).Name);
        Assert.Equal(new(true, "second for large jobs, simd for the rest"), both.Probe());
        Assert.Same(Backend.Simd, neither.Choose(100_000, 10_000, out string? note));
        Assert.StartsWith("No GPU", note, StringComparison.Ordinal);
    }

    [Fact]
    public void Keeps_a_large_job_from_a_GPU_that_is_slow_in_double_precision_and_says_so()
    {
        var auto = new AutoBackend([Gpu("first", 1e11)], EightProcessors);

        Assert.Same(Backend.Simd, auto.Choose(100_000, 10_000, out string? note));
        Assert.Contains("Choose the first back end", note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(CLDeviceType.CL_DEVICE_TYPE_GPU, true)]
    [InlineData(CLDeviceType.CL_DEVICE_TYPE_GPU | CLDeviceType.CL_DEVICE_TYPE_DEFAULT, true)]
    [InlineData(CLDeviceType.CL_DEVICE_TYPE_CPU, false)]
    [InlineData(CLDeviceType.CL_DEVICE_TYPE_ACCELERATOR, false)]
    [InlineData(CLDeviceType.CL_DEVICE_TYPE_GPU | CLDeviceType.CL_DEVICE_TYPE_CPU, false)]
    public void Only_an_OpenCL_device_that_is_nothing_else_counts_as_a_GPU(CLDeviceType type, bool isGpu) =>
        Assert.Equal(isGpu, OpenCLDriver.IsGpu(type));

    [Fact]
    public void OpenCL_on_a_CPU_says_so_and_is_never_chosen()
    {
        _ = Drivers.OpenCL;
        Assert.SkipWhen(
            CLDevice.GetDevices(device => device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)).Length > 0,
            "This machine has an OpenCL GPU.");

        Assert.EndsWith("a CPU, not a GPU", GpuBackends.OpenCL.Probe().Description, StringComparison.Ordinal);
        Assert.NotSame(GpuBackends.OpenCL, GpuBackends.Auto.Choose(10_000_000, 50_000, out _));
    }

    [Fact]
    public void Naming_the_back_ends_and_running_a_small_job_does_not_load_ILGPU()
    {
        var fresh = new FreshContext();

        Assert.Equal("cuda opencl auto simd simd", fresh.Call(nameof(RunSmallJob)));
        Assert.DoesNotContain("ILGPU", fresh.Requested);

        Assert.Equal(true, fresh.Call(nameof(ProbeAuto)));
        Assert.Contains("ILGPU", fresh.Requested);
    }

    private static string RunSmallJob()
    {
        double[,] x = Plain.Noise(200, 50, seed: 1);
        using var moments = new Moments(50, new() { Backend = GpuBackends.Auto });
        moments.Add(new MatrixView(x));
        Selection selection = Selector.Select(x, new() { Backend = GpuBackends.Auto });
        return string.Join(
            ' ', GpuBackends.Cuda, GpuBackends.OpenCL, GpuBackends.Auto, moments.BackendName, selection.BackendName);
    }

    private static bool ProbeAuto() => GpuBackends.Auto.Probe().IsAvailable;

    private static GpuBackend Gpu(string name, double flops, Action? onLook = null) => new(name, () =>
    {
        onLook?.Invoke();
        return new(name, () => throw new InvalidOperationException("Choosing must not start a device."), flops);
    });

    /// <summary>
    /// Loads the product anew, whatever other tests have done, and notes each assembly that it asks for.
    /// </summary>
    private sealed class FreshContext : AssemblyLoadContext
    {
        public List<string> Requested { get; } = [];

        public object? Call(string method) => LoadFromAssemblyPath(typeof(AutoBackendTests).Assembly.Location)
            .GetType(typeof(AutoBackendTests).FullName!)!
            .GetMethod(method, BindingFlags.NonPublic | BindingFlags.Static)!
            .Invoke(null, null);

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            string name = assemblyName.Name!;
            Requested.Add(name);
            return name == "ILGPU" || name.StartsWith("VarSel.", StringComparison.Ordinal)
                ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, name + ".dll"))
                : null;
        }
    }
}
