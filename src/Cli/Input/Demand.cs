namespace VarSel.Cli;

/// <summary>What a job wants of its input, and so what it takes in memory.</summary>
internal sealed record Demand
{
    /// <summary>Up to 64 MB, keeping rows is better than reading them again.</summary>
    private const int SmallCells = 1 << 23;

    /// <summary>A product of this many multiply-adds takes about a millisecond, so it need not be shared.</summary>
    private const double SmallProduct = 3e7;

    /// <summary>
    /// Each product walks the whole Gram matrix, or fetches it from a GPU. A thousand rows repay that, and on a large
    /// server a GPU needs more to beat the processors.
    /// </summary>
    private static readonly int LeastBlockRows = Math.Clamp(128 * Environment.ProcessorCount, 1024, 8192);

    /// <summary>Moments, even of data so wide that its rows would be smaller.</summary>
    public bool Moments { get; init; }

    /// <summary>A second look at the rows, after the analysis.</summary>
    public bool SecondPass { get; init; }

    /// <summary>All the rows in memory at once.</summary>
    public bool AllRows { get; init; }

    /// <summary>The inverse of the correlation matrix, as itfs and the mutual information use.</summary>
    public bool Inverse { get; init; }

    /// <summary>The number of folds to validate on; 0 for none.</summary>
    public int Folds { get; init; }

    public FoldLayout Layout { get; init; }

    /// <summary>Contiguous folds cannot be cut before the rows are counted.</summary>
    public bool RowCount => Folds > 0 && Layout == FoldLayout.Contiguous;

    public static int BlockRows(int variables) => Math.Max(LeastBlockRows, RowBlock.UsualRows(variables));

    /// <summary>Whether rows that are all in memory go to the selectors as they are, and not as moments.</summary>
    public bool PassesRows(long rows, int variables) =>
        StaysWide(rows, variables) || (!Moments && (double)rows * variables * variables <= SmallProduct);

    /// <summary>The rows to read before streaming starts. An input with fewer stays in memory.</summary>
    public long HeadRows(int variables, bool isPipe)
    {
        if (AllRows || (isPipe && (SecondPass || RowCount)))
        {
            return long.MaxValue;
        }

        long small = SecondPass || Folds > 0 ? SmallCells / variables : 0;
        long wide = Moments ? 0 : (variables / 3) + 1;
        return Math.Max(BlockRows(variables), Math.Max(small, wide));
    }

    /// <summary>Refuses a job that the machine cannot hold, which Linux would otherwise start and later kill.</summary>
    public void RequireMemory(long rows, int variables, long headRows)
    {
        double m = rows, v = variables, held = Math.Min(m, (double)headRows + BlockRows(variables));
        int inverses = Inverse ? 1 : 0;

        // Wide data has a centred copy, and validation a training set too. Folds merge into two further matrices.
        double cells = StaysWide(rows, variables)
            ? ((2 + inverses + (Folds > 0 ? 1 : 0)) * m * v) + ((1 + inverses) * m * m)
            : (held * v) + ((1 + inverses + (Folds > 0 && rows >= headRows ? Folds + 1 : 0)) * v * v);
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (cells * sizeof(double) > available)
        {
            throw new InputException(
                $"This job needs {Wording.Size(cells * sizeof(double))} of memory for about "
                + $"{Display.Shape(rows, variables)}, "
                + $"and the machine has {Wording.Size(available)}. Leave variables out with --ignore"
                + (Folds > 2 ? ", use fewer folds" : "")
                + ", or check with varsel inspect that the rows are the observations.");
        }
    }

    /// <summary>From three variables for each row, the selectors work without a v×v matrix.</summary>
    private bool StaysWide(long rows, int variables) => !Moments && variables >= 3 * rows;
}
