using ILGPU.Runtime.OpenCL;

namespace VarSel.Tests;

/// <summary>
/// A device that is missing, full or lost: an error by name, and a finished job on the CPU under auto.
/// </summary>
public class FaultTests
{
    private static readonly double[,] Data = Plain.Noise(60, 20, seed: 1);
    private static readonly SelectionOptions Options = new() { Count = 3 };

    [Fact]
    public void A_missing_device_is_an_error_that_says_what_to_install()
    {
        var missing = new GpuBackend("test-gpu", () => new("Install a driver."));
        using var moments = new Moments(20, new() { Backend = missing });

        Assert.Equal(new(false, "Install a driver."), missing.Probe());
        Assert.Equal("Install a driver.", FailureOf(missing).Message);
        Assert.Throws<BackendException>(() => moments.Add(new MatrixView(Data)));
        AssertFinishesOnCpu(missing, "No GPU");
    }

    [Fact]
    public void A_driver_that_throws_while_listing_its_devices_is_unavailable()
    {
        var broken = new GpuBackend("test-gpu", () => throw new DllNotFoundException("The library is damaged."));

        Assert.False(broken.Probe().IsAvailable);
        Assert.Contains("The library is damaged", FailureOf(broken).Message, StringComparison.Ordinal);
        AssertFinishesOnCpu(broken, "No GPU");
    }

    [Fact]
    public void A_device_that_cannot_start_is_tried_again_and_then_kept()
    {
        IDriver real = Drivers.OpenCL;
        int attempts = 0;
        GpuBackend busy = Drivers.AsGpu("A busy GPU", Connect);

        Assert.StartsWith("A busy GPU could not start", FailureOf(busy).Message, StringComparison.Ordinal);
        AssertFinishesOnCpu(busy, "CL_DEVICE_NOT_AVAILABLE");
        Selector.Select(Data, Options with { Backend = busy });
        Assert.Equal("test-gpu", Selector.Select(Data, Options with { Backend = busy }).BackendName);
        Assert.Equal(3, attempts);

        IDriver Connect() => ++attempts < 3 ? throw new CLException(CLError.CL_DEVICE_NOT_AVAILABLE) : real;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(14_000)]
    public void A_full_device_says_that_it_is_out_of_memory(long capacity)
    {
        var driver = new WatchedDriver(Drivers.OpenCL) { CapacityBytes = capacity };

        Assert.Contains("out of memory", FailureOf(Drivers.AsGpu(driver)).Message, StringComparison.Ordinal);
        AssertFinishesOnCpu(Drivers.AsGpu(driver), "out of memory");
        Assert.Equal(0, driver.HeldBytes);
    }

    [Theory]
    [InlineData("opencl")]
    [InlineData("cuda")]
    public void A_real_device_refuses_more_memory_than_it_has_and_goes_on_working(string driver)
    {
        using var bench = new Workbench(Drivers.Named(driver));

        BackendException error = Assert.Throws<BackendException>(() => bench.Queue.Allocate<double>(1L << 45));

        Assert.Contains("out of memory", error.Message, StringComparison.Ordinal);
        Assert.Equal([1.5], bench.Download(bench.Upload([1.5])));
    }

    [Theory]
    [InlineData(SelectionMethod.Fsca, false)]
    [InlineData(SelectionMethod.Itfs, false)]
    [InlineData(SelectionMethod.Ufs, true)]
    public void A_device_lost_at_any_call_of_a_selection_is_survived(SelectionMethod method, bool isWide)
    {
        SelectionOptions options = Options with { Method = method, UsesWideForm = isWide };
        var healthy = new WatchedDriver(Drivers.OpenCL);
        using var selector = new Selector(options with { Backend = Drivers.Eager(Drivers.AsGpu(healthy)) });
        selector.Select(Data, new int[3], new double[3]);
        Assert.Equal("test-gpu", selector.ToSelection().BackendName);

        for (long call = 1; call <= healthy.Calls; call++)
        {
            var driver = new WatchedDriver(Drivers.OpenCL) { LostAtCall = call };
            AssertFinishesOnCpu(Drivers.AsGpu(driver), "CL_OUT_OF_RESOURCES", options);
            Assert.Equal(0, driver.HeldBytes);
        }

        BackendException error = FailureOf(Drivers.AsGpu(new WatchedDriver(Drivers.OpenCL) { LostAtCall = 25 }));
        Assert.IsType<CLException>(error.InnerException);
    }

    private static BackendException FailureOf(Backend backend) =>
        Assert.Throws<BackendException>(() => Selector.Select(Data, Options with { Backend = backend }));

    private static void AssertFinishesOnCpu(GpuBackend gpu, string reason, SelectionOptions? options = null)
    {
        options ??= Options;
        Selection expected = Selector.Select(Data, options);

        Selection actual = Selector.Select(Data, options with { Backend = Drivers.Eager(gpu) });

        Assert.Equal("simd", actual.BackendName);
        Assert.Contains(reason, actual.BackendNote, StringComparison.Ordinal);
        Assert.Equal(expected.Indices, actual.Indices);
        Assert.Equal(expected.VarianceExplained, actual.VarianceExplained);
    }
}
