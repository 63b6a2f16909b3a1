using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace VarSel.Kernels;

/// <summary>
/// A register of 32-bit words. A word is a pair of 16-bit integers from two rows of one column, or one float; a sum of
/// products of words is a 32-bit integer, or a float.
/// </summary>
internal unsafe interface IWords<T>
    where T : struct, IWords<T>
{
    static abstract int Count { get; }

    static abstract bool HasPairs { get; }

    static abstract T Load(int* source);

    static abstract T Broadcast(int* source);

    static abstract void Accumulate(ref T sum, T a, T b);

    /// <summary>Makes words of doubles. A pair comes as 2¹⁶·second + 2¹⁵ + first.</summary>
    static abstract void Narrow(double* source, int* target);

    /// <summary>target += factor·scales∘sums, or target = that.</summary>
    static abstract void Widen(T sums, double factor, double* scales, bool overwrite, double* target);
}

/// <summary>Sixteen pairs: AVX-512.</summary>
internal unsafe struct Pairs512(Vector512<int> words) : IWords<Pairs512>
{
    private Vector512<int> words = words;

    public static int Count => 16;

    public static bool HasPairs => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pairs512 Load(int* source) => new(Vector512.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pairs512 Broadcast(int* source) => new(Vector512.Create(*source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Pairs512 sum, Pairs512 a, Pairs512 b) =>
        sum.words += Avx512BW.MultiplyAddAdjacent(a.words.AsInt16(), b.words.AsInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow(double* source, int* target)
    {
        Vector256<int> sign = Vector256.Create(1 << 15);
        (Avx512F.ConvertToVector256Int32(Vector512.Load(source)) ^ sign).Store(target);
        (Avx512F.ConvertToVector256Int32(Vector512.Load(source + 8)) ^ sign).Store(target + 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widen(Pairs512 sums, double factor, double* scales, bool overwrite, double* target)
    {
        Lanes512 lower = new(Avx512F.ConvertToVector512Double(sums.words.GetLower()));
        Lanes512 upper = new(Avx512F.ConvertToVector512Double(sums.words.GetUpper()));
        Words.Add(lower, factor, scales, overwrite, target);
        Words.Add(upper, factor, scales + 8, overwrite, target + 8);
    }
}

/// <summary>Eight pairs: AVX2.</summary>
internal unsafe struct Pairs256(Vector256<int> words) : IWords<Pairs256>
{
    private Vector256<int> words = words;

    public static int Count => 8;

    public static bool HasPairs => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pairs256 Load(int* source) => new(Vector256.Load(source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Pairs256 Broadcast(int* source) => new(Vector256.Create(*source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Pairs256 sum, Pairs256 a, Pairs256 b) =>
        sum.words += Avx2.MultiplyAddAdjacent(a.words.AsInt16(), b.words.AsInt16());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow(double* source, int* target)
    {
        Vector128<int> sign = Vector128.Create(1 << 15);
        (Avx.ConvertToVector128Int32(Vector256.Load(source)) ^ sign).Store(target);
        (Avx.ConvertToVector128Int32(Vector256.Load(source + 4)) ^ sign).Store(target + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widen(Pairs256 sums, double factor, double* scales, bool overwrite, double* target)
    {
        Lanes256 lower = new(Avx.ConvertToVector256Double(sums.words.GetLower()));
        Lanes256 upper = new(Avx.ConvertToVector256Double(sums.words.GetUpper()));
        Words.Add(lower, factor, scales, overwrite, target);
        Words.Add(upper, factor, scales + 4, overwrite, target + 4);
    }
}

/// <summary>Four floats: Arm, and any processor without a fast 16-bit product.</summary>
internal unsafe struct Singles128(Vector128<float> words) : IWords<Singles128>
{
    private Vector128<float> words = words;

    public static int Count => 4;

    public static bool HasPairs => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Singles128 Load(int* source) => new(Vector128.Load((float*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Singles128 Broadcast(int* source) => new(Vector128.Create(*(float*)source));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Singles128 sum, Singles128 a, Singles128 b) =>
        sum.words = Vector128.MultiplyAddEstimate(a.words, b.words, sum.words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Narrow(double* source, int* target) =>
        Vector128.Narrow(Vector128.Load(source), Vector128.Load(source + 2)).Store((float*)target);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Widen(Singles128 sums, double factor, double* scales, bool overwrite, double* target)
    {
        Words.Add(new Lanes128(Vector128.WidenLower(sums.words)), factor, scales, overwrite, target);
        Words.Add(new Lanes128(Vector128.WidenUpper(sums.words)), factor, scales + 2, overwrite, target + 2);
    }
}

/// <summary>What every kind of word shares.</summary>
internal static unsafe class Words
{
    /// <summary>target += factor·scales∘sums, or target = that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add<T>(T sums, double factor, double* scales, bool overwrite, double* target)
        where T : struct, ILanes<T> =>
        T.Store(
            T.MultiplyAdd(T.Broadcast(factor) * T.Load(scales), sums, overwrite ? default : T.Load(target)), target);
}
