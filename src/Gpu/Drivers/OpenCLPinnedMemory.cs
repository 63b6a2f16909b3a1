using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using ILGPU.Runtime.OpenCL;
using unsafe Map =
    delegate* unmanaged<nint, nint, int, long, nint, nint, int, nint, nint, ILGPU.Runtime.OpenCL.CLError*, nint>;
using unsafe Unmap = delegate* unmanaged<nint, nint, nint, int, nint, nint, ILGPU.Runtime.OpenCL.CLError>;

namespace VarSel.Gpu;

/// <summary>
/// OpenCL's way to page-locked memory: a buffer that the driver allocates on the host, kept mapped. ILGPU binds no
/// mapping, so this does.
/// </summary>
/// <param name="library">The OpenCL loader that ILGPU uses.</param>
/// <param name="context">The device's context.</param>
/// <param name="stream">A queue of that context.</param>
internal sealed unsafe class OpenCLPinnedMemory(nint library, nint context, CLStream stream)
{
    private const int Blocking = 1;
    private const long ForWriting = 2;

    private readonly Map map = (Map)NativeLibrary.GetExport(library, "clEnqueueMapBuffer");
    private readonly Unmap unmap = (Unmap)NativeLibrary.GetExport(library, "clEnqueueUnmapMemObject");
    private readonly ConcurrentDictionary<nint, nint> buffers = new();

    public nint Allocate(long bytes)
    {
        CLException.ThrowIfFailed(CLAPI.CurrentAPI.CreateBuffer(
            context, CLBufferFlags.CL_MEM_ALLOC_HOST_PTR, (nint)bytes, 0, out nint buffer));
        CLError error;
        nint memory = map(stream.CommandQueue, buffer, Blocking, ForWriting, 0, (nint)bytes, 0, 0, 0, &error);
        if (error != CLError.CL_SUCCESS)
        {
            CLAPI.CurrentAPI.ReleaseBuffer(buffer);
            throw new CLException(error);
        }

        buffers[memory] = buffer;
        return memory;
    }

    public void Free(nint memory)
    {
        buffers.Remove(memory, out nint buffer);
        try
        {
            CLException.ThrowIfFailed(unmap(stream.CommandQueue, buffer, memory, 0, 0, 0));
            stream.Synchronize();
        }
        finally
        {
            CLAPI.CurrentAPI.ReleaseBuffer(buffer);
        }
    }
}
