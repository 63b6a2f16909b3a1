using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace VarSel.Bench;

/// <summary>
/// Multiply-adds on registers alone: the most that a core can do, and a yardstick that no change to VarSel moves.
/// </summary>
internal static class FmaLoop
{
    private const int Rounds = 2_000_000;
    private const int Chains = 12;

    /// <summary>The floating-point operations of one call, on each thread.</summary>
    public static double Operations => 2.0 * Rounds * Chains * (SimdKernels.Widest.Bits / 64);

    public static void Run(int threads) => Parallel.For(0, threads, _ => Run());

    private static double Run() => SimdKernels.Widest.Bits switch
    {
        512 => Run<Lanes512>(),
        256 => Run<Lanes256>(),
        _ => Vector128.IsHardwareAccelerated ? Run<Lanes128>() : Run<Lanes64>(),
    };

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double Run<T>()
        where T : struct, ILanes<T>
    {
        T x = T.Broadcast(1e-9), a = x + x, b = a + x, c = b + x, d = c + x, e = d + x, f = e + x;
        T g = f + x, h = g + x, i = h + x, j = i + x, k = j + x, l = k + x;
        for (int round = 0; round < Rounds; round++)
        {
            (a, b, c) = (T.MultiplyAdd(x, x, a), T.MultiplyAdd(x, x, b), T.MultiplyAdd(x, x, c));
            (d, e, f) = (T.MultiplyAdd(x, x, d), T.MultiplyAdd(x, x, e), T.MultiplyAdd(x, x, f));
            (g, h, i) = (T.MultiplyAdd(x, x, g), T.MultiplyAdd(x, x, h), T.MultiplyAdd(x, x, i));
            (j, k, l) = (T.MultiplyAdd(x, x, j), T.MultiplyAdd(x, x, k), T.MultiplyAdd(x, x, l));
        }

        return T.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
