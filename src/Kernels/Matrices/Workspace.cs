namespace VarSel.Kernels;

/// <summary>A managed vector that is resized for each job and only ever grows.</summary>
internal sealed class Workspace<T>
{
    private T[] items = [];

    public int Length { get; private set; }

    public Span<T> Span => items.AsSpan(0, Length);

    public ref T this[int index] => ref items[index];

    /// <summary>Sets the length. Items within the old length are kept; later ones are undefined.</summary>
    public Span<T> Resize(int length)
    {
        if (length > items.Length)
        {
            // Pages that are reserved for the worst case and never used then cost nothing.
            T[] larger = GC.AllocateUninitializedArray<T>(Math.Max(length, items.Length + (items.Length / 2)));
            Span.CopyTo(larger);
            items = larger;
        }

        Length = length;
        return Span;
    }

    /// <summary>Empties it, with room for a number of items, so that the first job makes room for the worst.</summary>
    public void Reserve(int capacity)
    {
        Resize(capacity);
        Length = 0;
    }

    /// <summary>Sets the length and every item.</summary>
    public Span<T> Fill(int length, T value)
    {
        Resize(length).Fill(value);
        return Span;
    }

    public void CopyFrom(ReadOnlySpan<T> values) => values.CopyTo(Resize(values.Length));

    public void Add(T value) => Resize(Length + 1)[^1] = value;
}
