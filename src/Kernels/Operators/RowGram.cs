namespace VarSel.Kernels;

/// <summary>
/// G from the caller's rows, a few exact columns at a time. Each batch costs a pass over the rows, so the columns are
/// kept. Nothing of the size of X or G is ever made.
/// </summary>
internal sealed class RowGram(Cpu cpu, CallerRows rows) : GramOperator(cpu.Simd), IDisposable
{
    /// <summary>The most variables that are gathered at a time. More would make a pass no faster for each.</summary>
    private const int LargestBatch = 192;

    private readonly NativeBuffer keptCells = new();
    private readonly NativeBuffer gatheredCells = new();
    private readonly NativeBuffer combinationCells = new();
    private readonly Workspace<double> totals = new();
    private readonly Workspace<int> missing = new();

    /// <summary>The row of <see cref="kept"/> that holds each column, or −1.</summary>
    private readonly Workspace<int> places = new();
    private Matrix kept;

    /// <summary>The number of columns computed since the rows were loaded.</summary>
    public int ExactColumns => kept.Rows;

    public RowGram Load()
    {
        kept = keptCells.Matrix(0, rows.Variables);
        places.Fill(rows.Variables, -1);
        missing.Reserve(rows.Variables);
        rows.SquaredNorms(totals.Resize(rows.Variables));
        Begin(totals.Span);
        return this;
    }

    public bool Holds(int column) => places[column] >= 0;

    public override void Column(int column, Span<double> values)
    {
        Prefetch([column]);
        kept.Row(places[column]).CopyTo(values);
    }

    public override void Prefetch(ReadOnlySpan<int> columns)
    {
        missing.Resize(0);
        foreach (int column in columns)
        {
            if (!Holds(column))
            {
                missing.Add(column);
            }
        }

        var batches = Partition.Even(missing.Length, LargestBatch, SimdKernels.TileRows);
        for (int batch = 0; batch < batches.Count; batch++)
        {
            ReadOnlySpan<int> listed = missing.Span.Slice(batches[batch].Start, batches[batch].Length);
            Matrix variables = gatheredCells.Matrix(listed.Length, rows.Observations);
            rows.ReadVariables(listed, variables);
            int first = kept.Rows;
            kept = keptCells.Extend(kept, first + listed.Length);
            rows.Project(variables, kept.SliceRows(first, listed.Length));
            for (int i = 0; i < listed.Length; i++)
            {
                places[listed[i]] = first + i;
            }
        }
    }

    public override void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        Matrix vector = combinationCells.Matrix(1, Variables), image = gatheredCells.Matrix(1, rows.Observations);
        x.CopyTo(vector.Row(0));
        rows.Combine(vector, image);
        rows.Project(image, vector);
        vector.Row(0).CopyTo(y);
    }

    // A pass computes about eight columns in the time that it takes to read the rows, and a product is two passes.
    public override int ColumnsPerProduct(int rank) => 16;

    public void Dispose()
    {
        keptCells.Dispose();
        gatheredCells.Dispose();
        combinationCells.Dispose();
    }
}
