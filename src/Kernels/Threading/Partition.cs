namespace VarSel.Kernels;

/// <summary>The range [0, length) cut into pieces of one size, of which the last may be short.</summary>
internal readonly struct Partition(int length, int size)
{
    public int Count => (int)((length + (size - 1L)) / size);

    public (int Start, int Length) this[int piece] => (piece * size, Math.Min(size, length - (piece * size)));

    /// <summary>The fewest pieces of at most <paramref name="largest"/>, nearly equal, in whole multiples.</summary>
    public static Partition Even(int length, int largest, int multiple = 1)
    {
        int count = Math.Max(1, new Partition(length, largest).Count);
        return new(length, RoundUp(Math.Max(1, new Partition(length, count).Count), multiple));
    }

    public static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;
}
