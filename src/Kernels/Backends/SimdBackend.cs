using System.Runtime.InteropServices;

namespace VarSel.Kernels;

/// <summary>The pure C# back end at one vector width.</summary>
internal sealed class SimdBackend(SimdKernels kernels) : Backend("simd")
{
    public SimdKernels Kernels => kernels;

    public override BackendStatus Probe() => new(
        true,
        $"{RuntimeInformation.ProcessArchitecture}, {kernels.Bits}-bit vectors, {Environment.ProcessorCount} threads");

    internal override Device Open(Cpu cpu) => new CpuDevice(cpu, library: null);
}
