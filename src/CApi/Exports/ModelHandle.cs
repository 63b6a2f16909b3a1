using System.Buffers;

namespace VarSel.CApi;

/// <summary>What a <c>varsel_model</c> stands for: a model, and the copies that describe it to C.</summary>
internal sealed unsafe class ModelHandle(Model model) : IDisposable
{
    private readonly Lock gate = new();
    private readonly Arena arena = new();
    private CModelInfo? info;
    private bool isDisposed;

    private delegate void RowMap(Model model, ReadOnlySpan<double> input, Span<double> output);

    public Model Model => model;

    private int Picks => model.Indices.Count;

    private int Variables => model.Names.Count;

    public static nint Add(Model model) => Handles.Add(new ModelHandle(model));

    public CModelInfo Describe()
    {
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(isDisposed, model);
            return info ??= CModelInfo.Of(model, arena);
        }
    }

    public void Transform(MatrixView rows, double* picked, long length) =>
        Map(rows, (Variables, Picks), picked, length, static (m, x, y) => m.Transform(x, y));

    public void Reconstruct(MatrixView picked, double* rows, long length) =>
        Map(picked, (Picks, Variables), rows, length, static (m, x, y) => m.Reconstruct(x, y));

    public void ReconstructWithGaps(MatrixView picked, double* rows, long length) =>
        Map(picked, (Picks, Variables), rows, length, static (m, x, y) => m.ReconstructWithGaps(x, y));

    public void Dispose()
    {
        lock (gate)
        {
            isDisposed = true;
            arena.Dispose();
        }
    }

    /// <summary>Maps one row at a time, so that any strides and any number of cells will do.</summary>
    private void Map(MatrixView input, (int In, int Out) width, double* output, long length, RowMap map)
    {
        if (input.Columns != width.In || length != (long)input.Rows * width.Out)
        {
            throw new InputException(
                $"The model turns a row of {width.In} values into {width.Out}, but there are {input.Rows} rows of " +
                $"{input.Columns}, and room for {length} values.");
        }

        double[] scratch = ArrayPool<double>.Shared.Rent(width.In);
        int row = 0;
        try
        {
            for (; row < input.Rows; row++)
            {
                double* target = Pointers.NotNull(output, "The array for the result") + ((long)row * width.Out);
                map(model, input.ReadRow(row, 0, scratch.AsSpan(0, width.In)), new(target, width.Out));
            }
        }
        catch (InputException error)
        {
            // The model saw a single row, so its own message has the wrong number for it.
            throw new InputException(error.Message.Replace(" row 0 ", $" row {row} ", StringComparison.Ordinal), error);
        }
        finally
        {
            ArrayPool<double>.Shared.Return(scratch);
        }
    }
}
