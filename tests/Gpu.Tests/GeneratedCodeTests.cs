using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace VarSel.Tests;

/// <summary>What ILGPU makes of every kernel. None of this needs a device.</summary>
public class GeneratedCodeTests
{
    private static readonly Context Compiler = IlgpuDriver.Configure().ToContext();

    public static TheoryData<string> Kernels => [.. EveryKernel.Types.Select(EveryKernel.NameOf)];

    [Theory]
    [MemberData(nameof(Kernels))]
    public void The_PTX_is_one_function_in_double_that_works_in_registers(string kernel)
    {
        using var backend = new PTXBackend(Compiler, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null!);

        string ptx = ((PTXCompiledKernel)Compile(backend, kernel)).PTXAssembly;

        Assert.Contains(".entry", ptx, StringComparison.Ordinal);
        Assert.Contains("st.global.f64", ptx, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"\.extern|\.func|\bcall\b", ptx);
        Assert.DoesNotMatch(@"\.local\b|\batom\.|\.approx|\w\.f32", ptx);

        // The double that ILGPU makes of a Boolean 1.
        Assert.DoesNotContain("0d0000000000000001", ptx, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Every_OpenCL_barrier_fences_local_memory(string kernel)
    {
        var capabilities = new CLCapabilityContext(false, float64: true, genericAddressSpace: true, false, false);
        using var backend = new CLBackend(Compiler, capabilities, CLDeviceVendor.Other, CLCVersion.CL20);
        bool hasBarriers = (bool)TypeOf(kernel).GetProperty(nameof(IKernel.HasBarriers))!.GetValue(null)!;

        string source = OpenCLSource.Mend(((CLCompiledKernel)Compile(backend, kernel)).Source, hasBarriers, true);

        string[] barriers = [.. source.Split('\n').Where(line => line.Contains("barrier", StringComparison.Ordinal))];
        Assert.Equal(hasBarriers, barriers.Length > 0);
        Assert.All(barriers, line => Assert.Contains("CLK_LOCAL_MEM_FENCE", line, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("barrier(CLK_GLOBAL_MEM_FENCE);", true)]
    [InlineData("work_group_barrier(CLK_GLOBAL_MEM_FENCE);", false)]
    public void Source_whose_barriers_are_not_as_expected_is_refused(string source, bool hasBarriers) =>
        Assert.Throws<NotSupportedException>(() => OpenCLSource.Mend(source, hasBarriers, hasGenericAddresses: true));

    private static Type TypeOf(string kernel) => EveryKernel.Types.Single(type => EveryKernel.NameOf(type) == kernel);

    private static CompiledKernel Compile(ILGPU.Backends.Backend backend, string kernel)
    {
        var entry = (EntryPointDescription)typeof(IlgpuDriver)
            .GetMethod(nameof(IlgpuDriver.EntryPoint))!
            .MakeGenericMethod(TypeOf(kernel))
            .Invoke(null, null)!;
        return backend.Compile(entry, KernelSpecialization.Empty);
    }
}
