using System.Runtime.CompilerServices;

namespace VarSel.Tests;

/// <summary>ILGPU looks for the CUDA driver once in a process, so the stand-in must be there before any test.</summary>
internal static class CudaStandInInstaller
{
    [ModuleInitializer]
    public static void Run() => CudaStandIn.Install();
}
