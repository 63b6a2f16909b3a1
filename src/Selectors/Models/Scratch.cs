using System.Buffers;

namespace VarSel.Selectors;

/// <summary>Doubles borrowed for one call, so that an object shared by many threads need not allocate.</summary>
internal readonly ref struct Scratch(int length)
{
    private readonly double[] cells = ArrayPool<double>.Shared.Rent(length);

    public Span<double> Slice(int start, int count) => cells.AsSpan(start, count);

    public void Dispose() => ArrayPool<double>.Shared.Return(cells);
}
