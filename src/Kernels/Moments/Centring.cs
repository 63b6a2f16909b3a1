namespace VarSel.Kernels;

/// <summary>
/// The map x → (x − origin)·scale + shift, one triple for each column, that takes the caller's data to the matrix X
/// that is multiplied. The origin is one of the rows, so a constant column becomes exactly zero and a large offset
/// costs no digits. The scale is a power of two, so it is exact and keeps fourth powers in range.
/// </summary>
internal readonly ref struct Centring(
    ReadOnlySpan<double> origin, ReadOnlySpan<double> scale, ReadOnlySpan<double> shift)
{
    private static readonly double[] Zeros = new double[SimdKernels.WidestStrip];
    private static readonly double[] Ones;

    // An explicit constructor runs on the first job, and not in the middle of a later one that must not allocate.
    static Centring() => Ones = Array.ConvertAll(Zeros, _ => 1.0);

    public ReadOnlySpan<double> Origin { get; } = origin;

    public ReadOnlySpan<double> Scale { get; } = scale;

    public ReadOnlySpan<double> Shift { get; } = shift;

    /// <summary>The default value, which leaves the data as it is.</summary>
    public bool IsEmpty => Origin.IsEmpty;

    /// <summary>The map of one strip of columns, spelled out even if this is empty.</summary>
    public Centring Slice(int first, int count) => IsEmpty
        ? new(Zeros.AsSpan(0, count), Ones.AsSpan(0, count), Zeros.AsSpan(0, count))
        : new(Origin.Slice(first, count), Scale.Slice(first, count), Shift.Slice(first, count));
}
