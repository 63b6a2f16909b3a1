using VarSel.Kernels;

namespace VarSel.Data;

/// <summary>Decides whether a job keeps its rows or streams them into moments, and reckons what either takes.</summary>
public sealed class MemoryPlan
{
    /// <summary>Up to 64 MB, keeping rows is better than reading them again.</summary>
    private const long SmallCells = 1 << 23;

    /// <summary>Up to 1 GiB, or eight Gram matrices, rows are kept for selections that need no Gram product.</summary>
    private const long ComfortableCells = 1 << 27;

    /// <summary>With fewer variables the Gram product is quicker than reading, so there is nothing to save.</summary>
    private const int FewVariables = 128;

    /// <summary>Each product walks the whole Gram matrix, which a thousand rows repay; more on a large server.</summary>
    private static readonly int LeastBlockRows = Math.Clamp(128 * Environment.ProcessorCount, 1024, 8192);

    private readonly DataNeeds needs;
    private readonly int variables;

    /// <summary>Plans a job on files, for any number of rows.</summary>
    /// <param name="needs">What the job asks of its data.</param>
    /// <param name="variables">The number of variables.</param>
    public MemoryPlan(DataNeeds needs, int variables)
        : this(needs, variables, isPipe: false, sizeof(double))
    {
    }

    internal MemoryPlan(DataNeeds needs, int variables, bool isPipe, int cellBytes)
    {
        ArgumentNullException.ThrowIfNull(needs);
        ArgumentOutOfRangeException.ThrowIfLessThan(variables, 1);
        (this.needs, this.variables, CellBytes) = (needs, variables, cellBytes);
        BlockRows = Math.Max(LeastBlockRows, RowBlock.UsualRows(variables));

        // A pipe does not say how long it is, so what is kept of it may be kept in vain.
        long gram = (long)variables * variables;
        long wanted = needs.Moments ? 0
            : needs.Gram || needs.Inverse || variables < FewVariables ? (needs.SecondPass ? SmallCells : 0)
            : isPipe ? Math.Max(SmallCells, gram)
            : Math.Max(ComfortableCells, 8 * gram);
        long comfortable = Math.Min(wanted * sizeof(double), AvailableBytes / 4) / cellBytes;
        long asFolds = needs.Folds > 0 ? Math.Max(SmallCells, needs.Folds * gram) : 0;
        MostRowsKept = needs.AllRows || (isPipe && (needs.SecondPass || needs.RowCount))
            ? long.MaxValue - 1
            : Math.Max(BlockRows - 1, Math.Max(comfortable, asFolds) / variables);
    }

    /// <summary>All the memory of this machine or container, or the heap limit if one has been set.</summary>
    public static long AvailableBytes => MachineMemory.Bytes;

    /// <summary>The rows in a block of a stream.</summary>
    internal int BlockRows { get; }

    private int CellBytes { get; }

    private long MostRowsKept { get; }

    private long MostWideRows => GramForm.MostWideRows(variables);

    /// <summary>Whether this many rows stay in memory. More are streamed into moments.</summary>
    /// <param name="rows">The number of observations.</param>
    /// <returns>True if they are kept.</returns>
    public bool KeepsRows(long rows) => rows <= MostRowsKept || StaysWide(rows);

    /// <summary>The most memory that loading and analysing this many rows takes, beside the runtime's own.</summary>
    /// <param name="rows">The number of observations.</param>
    /// <returns>The bytes.</returns>
    public double PeakBytes(long rows) => RowBytes(rows) + WorkBytes(rows);

    /// <summary>The rows to read before streaming starts. An input that ends sooner is kept after all.</summary>
    internal long HeadRows(long likelyRows) =>
        Math.Max(KeepsRows(likelyRows) ? MostRowsKept + 1 : BlockRows, needs.Moments ? 0 : MostWideRows + 1);

    /// <summary>Refuses a job that the machine cannot hold, which Linux would otherwise start and later kill.</summary>
    /// <param name="rows">The likely number of observations.</param>
    /// <param name="isMapped">Whether the rows are pages of a file, which the system can drop and read again.</param>
    internal void Require(long rows, bool isMapped = false)
    {
        double bytes = isMapped ? WorkBytes(rows) : PeakBytes(rows);
        if (bytes > AvailableBytes)
        {
            throw new InputException(
                $"This job needs {Wording.Size(bytes)} of memory for about "
                + $"{Wording.Count(rows, "row")} of {Wording.Count(variables, "variable")}, "
                + $"and the machine has {Wording.Size(AvailableBytes)}. Leave variables out with ReadOptions.Ignore"
                + (needs.Folds > 2 && !KeepsRows(rows) ? ", use fewer folds" : "")
                + ", or check that the rows are the observations.");
        }
    }

    private bool StaysWide(long rows) => !needs.Moments && GramForm.IsWide(rows, variables);

    private double RowBytes(long rows) =>
        KeepsRows(rows) ? (double)rows * variables * CellBytes : 2.0 * BlockRows * variables * sizeof(double);

    private double WorkBytes(long rows)
    {
        double m = rows, v = variables;
        int inverses = needs.Inverse ? 1 : 0;

        // Wide data has a centred copy, and validation a training set too. Folds merge into two further matrices.
        return sizeof(double) * (StaysWide(rows)
            ? ((1 + inverses + (needs.Folds > 0 ? 1 : 0)) * m * v) + ((1 + inverses) * m * m)
            : (1 + inverses + (needs.Folds > 0 && !KeepsRows(rows) ? needs.Folds + 1 : 0)) * v * v);
    }
}
