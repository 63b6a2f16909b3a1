using VarSel.Gpu;

namespace VarSel.Tests;

/// <summary>The product's own CUDA back end and its real PTX, on the stand-in driver.</summary>
public sealed class OnCudaStandIn() : Conformance(ForSmallCases())
{
    /// <summary>The stand-in runs a GPU's threads one at a time, and would take too long over these.</summary>
    private static readonly string[] LargeData = ["oes-torch", "gases"];

    /// <summary>The CUDA back end, unless the stand-in is behind it.</summary>
    internal static Backend RealCuda()
    {
        Assert.SkipWhen(CudaStandIn.Handle != 0, "There is no CUDA driver, only the stand-in.");
        return GpuBackends.Cuda;
    }

    internal static Backend ForSmallCases()
    {
        CudaStandIn.Require();
        string test = TestContext.Current.Test!.TestDisplayName;
        Assert.SkipWhen(
            LargeData.Any(name => test.Contains(name, StringComparison.Ordinal)), "Too large for the stand-in.");
        return GpuBackends.Cuda;
    }
}

/// <summary>The screen in floats, on the stand-in's L4.</summary>
public sealed class OnCudaStandInScreen()
    : Conformance(OnCudaStandIn.ForSmallCases().OnDevice(1), SelectionRoute.Screen);
