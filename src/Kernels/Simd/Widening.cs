using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace VarSel.Kernels;

/// <summary>
/// Copies floats or doubles in any layout to rows of doubles. It rounds nothing, so one width serves all.
/// </summary>
internal static unsafe class Widening
{
    /// <summary>
    /// Fills the target from cells that are <paramref name="down"/> and <paramref name="across"/> apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<TCell>(TCell* source, nint down, nint across, Matrix target)
        where TCell : unmanaged, INumberBase<TCell>
    {
        nint stride = (nint)target.Stride;
        int rows = 0, columns = 0;
        if (Avx.IsSupported && across == 1)
        {
            (rows, columns) = (target.Rows, target.Columns & -4);
            for (int i = 0; i < rows; i++)
            {
                TCell* from = source + (i * down);
                double* to = target.Address(i);
                for (nint j = 0; j < columns; j += 4)
                {
                    Load(from + j).Store(to + j);
                }
            }
        }
        else if (Avx.IsSupported && down == 1)
        {
            (rows, columns) = (target.Rows & -4, target.Columns & -4);
            for (int j = 0; j < columns; j += 4)
            {
                for (int i = 0; i < rows; i += 4)
                {
                    Transpose(source + (j * across) + i, across, target.Address(i, j), stride);
                }
            }
        }

        for (int i = columns == target.Columns ? rows : 0; i < target.Rows; i++)
        {
            double* to = target.Address(i);
            for (nint j = i < rows ? columns : 0; j < target.Columns; j++)
            {
                to[j] = double.CreateTruncating(source[(i * down) + (j * across)]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load<TCell>(TCell* cells)
        where TCell : unmanaged => typeof(TCell) == typeof(float)
        ? Avx.ConvertToVector256Double(Vector128.Load((float*)cells))
        : Vector256.Load((double*)cells);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose<TCell>(TCell* from, nint across, double* to, nint stride)
        where TCell : unmanaged
    {
        Vector256<double> a = Load(from), b = Load(from + across);
        Vector256<double> c = Load(from + (2 * across)), d = Load(from + (3 * across));
        Vector256<double> evenAb = Avx.UnpackLow(a, b), oddAb = Avx.UnpackHigh(a, b);
        Vector256<double> evenCd = Avx.UnpackLow(c, d), oddCd = Avx.UnpackHigh(c, d);
        Avx.Permute2x128(evenAb, evenCd, 0x20).Store(to);
        Avx.Permute2x128(oddAb, oddCd, 0x20).Store(to + stride);
        Avx.Permute2x128(evenAb, evenCd, 0x31).Store(to + (2 * stride));
        Avx.Permute2x128(oddAb, oddCd, 0x31).Store(to + (3 * stride));
    }
}
