namespace VarSel.Gpu;

/// <summary>The corrections that the OpenCL C written by ILGPU 1.5.3 needs.</summary>
internal static class OpenCLSource
{
    /// <summary>It does not fence local memory, so threads race on a shared tile.</summary>
    private const string WeakBarrier = "work_group_barrier ( CLK_GLOBAL_MEM_FENCE )";
    private const string FullBarrier = "barrier(CLK_LOCAL_MEM_FENCE | CLK_GLOBAL_MEM_FENCE)";

    /// <summary>Every pointer that ILGPU leaves generic in these kernels points to global memory.</summary>
    private const string GenericAsGlobal = "#define __generic __global\n";

    /// <summary>
    /// ILGPU writes one operation a statement, and clang fuses a multiply and an add across statements only when told.
    /// It still reorders nothing, so compensated sums survive. Other compilers ignore the line.
    /// </summary>
    private const string FuseMultiplyAdds = "#pragma clang fp contract(fast)\n";

    /// <exception cref="NotSupportedException">The barriers are not written as this expects.</exception>
    public static string Mend(string source, bool hasBarriers, bool hasGenericAddresses)
    {
        string mended = source.Replace(WeakBarrier, FullBarrier, StringComparison.Ordinal);
        if ((hasBarriers && mended == source) || mended.Contains("work_group_barrier", StringComparison.Ordinal))
        {
            throw new NotSupportedException(
                "This version of ILGPU writes barriers in a form that VarSel cannot make safe. Use ILGPU 1.5.3");
        }

        return FuseMultiplyAdds + (hasGenericAddresses ? mended : GenericAsGlobal + mended);
    }
}
