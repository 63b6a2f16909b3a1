using System.Runtime.CompilerServices;

namespace VarSel.CApi;

/// <summary>A struct of varsel.h that starts with its size in bytes, and may gain fields at its end.</summary>
internal interface ISized
{
    /// <summary>The size that it was first released with. This never changes.</summary>
    static abstract int FirstSize { get; }
}

/// <summary>Copies such structs in and out, for callers compiled with an older or a newer header.</summary>
internal static unsafe class SizedStructs
{
    /// <summary>No struct will grow this large, so a larger size was never set.</summary>
    private const int LargestSize = 4096;

    /// <summary>Fields that an older caller lacks are zero. Those that only a newer one has must be.</summary>
    public static T Read<T>(T* pointer, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged, ISized
    {
        Span<byte> theirs = Bytes(pointer, name);
        int common = Math.Min(theirs.Length, sizeof(T));
        T copy = default;
        theirs[..common].CopyTo(new(&copy, common));
        return theirs[common..].ContainsAnyExcept((byte)0)
            ? throw new InputException($"{name} sets a field that this library does not have. Upgrade the library.")
            : copy;
    }

    /// <summary>Writes the fields that both sides have, but for the size.</summary>
    public static void Write<T>(T* pointer, T value, [CallerArgumentExpression(nameof(pointer))] string name = "")
        where T : unmanaged, ISized
    {
        Span<byte> theirs = Bytes(pointer, name);
        new Span<byte>(&value, Math.Min(theirs.Length, sizeof(T)))[sizeof(long)..].CopyTo(theirs[sizeof(long)..]);
    }

    private static Span<byte> Bytes<T>(T* pointer, string name)
        where T : unmanaged, ISized
    {
        long size = *(long*)Pointers.NotNull(pointer, name);
        return size >= T.FirstSize && size <= LargestSize && size % sizeof(long) == 0
            ? new(pointer, (int)size)
            : throw new InputException($"{name}.size is {size}. Set it to the sizeof its struct.");
    }
}
