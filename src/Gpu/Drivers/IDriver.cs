using ILGPU;

namespace VarSel.Gpu;

/// <summary>
/// Everything that is asked of a device. Calls come from any thread and take effect in order. A launch returns at once,
/// and a transfer when it is complete. Failures are the driver's own exceptions.
/// </summary>
internal interface IDriver
{
    /// <summary>The name of the device.</summary>
    string Name { get; }

    ArrayView<T> Allocate<T>(long length)
        where T : unmanaged;

    /// <summary>Frees what <see cref="Allocate"/> gave, once the kernels already launched have run.</summary>
    void Free(IArrayView memory);

    void Upload<T>(ReadOnlySpan<T> source, ArrayView<T> target)
        where T : unmanaged;

    void Download(ArrayView<double> source, Span<double> target);

    /// <summary>
    /// The side of the largest square group of threads, up to 16, that the device can run this kernel in.
    /// </summary>
    int GroupSide<TKernel>()
        where TKernel : struct, IKernel;

    /// <summary>Runs groups of threads, both numbered along X.</summary>
    void Launch<TKernel>(int groups, int threads, TKernel kernel)
        where TKernel : struct, IKernel;
}
