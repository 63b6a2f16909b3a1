using VarSel.Kernels;
using VarSel.Selectors;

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

    /// <summary>The picks that are reckoned with when the job does not say.</summary>
    private const int UsualPicks = 50;

    /// <summary>The doubles for each variable in vectors, names and the check's tallies.</summary>
    private const int VectorsPerVariable = 144;

    /// <summary>The same, and the packed panels of a Gram product.</summary>
    private const int ScratchPerVariable = VectorsPerVariable + 256;

    /// <summary>The doubles for each row of wide data, in blocks of variables and their panels.</summary>
    private const int ScratchPerRow = 2500;

    private const int ScreenRows = 8192;

    /// <summary>Each product walks the whole Gram matrix, which a thousand rows repay; more on a server.</summary>
    private static readonly int LeastBlockRows = Math.Clamp(128 * Environment.ProcessorCount, 1024, 8192);

    private readonly DataNeeds needs;
    private readonly int variables;
    private readonly int cellBytes;
    private readonly long mostRowsKept;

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
        (this.needs, this.variables, this.cellBytes) = (needs, variables, cellBytes);
        BlockRows = Math.Max(LeastBlockRows, RowBlock.UsualRows(variables));

        // A pipe does not say how long it is, so what is kept of it may be kept in vain.
        double gram = (double)variables * variables;
        bool profits = !NeedsGram && variables >= FewVariables;
        double wanted = profits && !isPipe ? Math.Max(ComfortableCells, 8 * gram)
            : profits || needs.SecondPass || needs.Folds > 0 ? SmallCells
            : 0;

        // Rows are also kept if they are smaller than the matrices that they may spare.
        double spared = gram * (needs.Folds > 0 ? needs.Folds : profits ? 1 : 0);
        double bytes = Math.Max(Math.Min(wanted * sizeof(double), AvailableBytes / 4), spared * sizeof(double));
        mostRowsKept = needs.AllRows || (isPipe && (needs.SecondPass || needs.RowCount))
            ? long.MaxValue - 1
            : (long)Math.Clamp(bytes / cellBytes / variables, BlockRows - 1, int.MaxValue);
    }

    /// <summary>All the memory of this machine or container, or the heap limit if one has been set.</summary>
    public static long AvailableBytes => MachineMemory.Bytes;

    /// <summary>The rows in a block of a stream.</summary>
    internal int BlockRows { get; }

    private bool NeedsGram => needs.Moments || needs.Gram || needs.Inverse;

    /// <summary>Whether this many rows stay in memory. More are streamed into moments.</summary>
    /// <param name="rows">The number of observations.</param>
    /// <returns>True if they are kept.</returns>
    public bool KeepsRows(long rows) => rows <= mostRowsKept || StaysWide(rows);

    /// <summary>The most memory that loading and analysing this many rows takes on the CPU.</summary>
    /// <param name="rows">The number of observations.</param>
    /// <returns>The bytes. A selection that can skip the Gram product takes less.</returns>
    public double PeakBytes(long rows) => MachineMemory.WithRuntime(RowBytes(rows) + WorkBytes(rows, hasGram: true));

    /// <summary>The rows to read before streaming starts. An input that ends sooner is kept after all.</summary>
    internal long HeadRows(long likelyRows) => Math.Max(
        KeepsRows(likelyRows) ? mostRowsKept + 1 : BlockRows,
        needs.Moments ? 0 : GramForm.MostWideRows(variables) + 1);

    /// <summary>
    /// Refuses a job that the machine cannot hold, which Linux would otherwise start and later kill. A Gram matrix that
    /// may never be needed is left to be refused when it is.
    /// </summary>
    /// <param name="rows">The likely number of observations.</param>
    /// <param name="isMapped">Whether the rows are pages of a file, which the system can drop and read again.</param>
    internal void Require(long rows, bool isMapped = false)
    {
        bool hasGram = NeedsGram || needs.Folds > 0 || !KeepsRows(rows);
        double bytes = MachineMemory.WithRuntime((isMapped ? 0 : RowBytes(rows)) + WorkBytes(rows, hasGram));
        if (bytes > AvailableBytes)
        {
            throw new InputException(
                $"This job needs {Wording.Size(bytes)} of memory for "
                + (rows > 0 ? $"about {Wording.Count(rows, "row")} of " : "")
                + $"{Wording.Count(variables, "variable")}, and the machine has {Wording.Size(AvailableBytes)}. "
                + "Leave variables out with ReadOptions.Ignore"
                + (needs.Folds > 2 ? ", use fewer folds" : "")
                + ", or check that the rows are the observations.");
        }
    }

    private bool StaysWide(long rows) => !needs.Moments && GramForm.IsWide(rows, variables);

    private double RowBytes(long rows) => KeepsRows(rows)
        ? (double)rows * variables * cellBytes
        : (double)Math.Min(rows, HeadRows(rows) + BlockRows) * variables * sizeof(double);

    private double WorkBytes(long rows, bool hasGram)
    {
        double m = rows, v = variables;
        double picks = needs.Moments ? 0 : Math.Min(needs.Picks ?? UsualPicks, Math.Min(m, v));

        // The factor and the basis of the picks are held twice while they grow.
        double cells = 2 * picks * (v + (KeepsRows(rows) ? m : 0));

        // The routes that skip the Gram product keep a sketch, and a few exact columns for each pick.
        cells += NeedsGram || !KeepsRows(rows) ? 0 : (100 * (m + v)) + (Math.Min(v / 2, 3 * picks) * v);
        if (StaysWide(rows))
        {
            // A centred copy, and for validation a training set too.
            cells += (VectorsPerVariable * v) + (ScratchPerRow * m);
            cells += hasGram ? ((needs.Folds > 0 ? 2 : 1) * m * v) + ((needs.Inverse ? 2 : 1) * m * m) : 0;
            return cells * sizeof(double);
        }

        // Inverting takes the correlations and their factor, and packs two operands.
        cells += ScratchPerVariable * v * (needs.Inverse ? 2 : 1);

        // The screen is floats and a block of 16-bit rows. It gives way to the Gram matrix, if that comes.
        double screen = NeedsGram || !KeepsRows(rows) ? 0 : (v * v / 2) + (Math.Min(m, ScreenRows) * v / 4);
        cells += hasGram ? Math.Max(screen, GramCells(rows)) + (needs.Inverse ? 2 * v * v : 0) : 0;
        return cells * sizeof(double);
    }

    /// <summary>The Gram matrix of tall data, or what validation holds in its place.</summary>
    private double GramCells(long rows)
    {
        double gram = (double)variables * variables;
        if (needs.Folds == 0)
        {
            return gram * (needs.SecondMatrix ? 2 : 1);
        }

        // A matrix for each fold needs one to merge them into, and a stream also has the moments of all its rows.
        int matrices = KeepsRows(rows) ? RowFolds.MatricesFor(rows, variables, needs.Folds) : needs.Folds + 1;
        return matrices == 0
            ? gram + ((double)rows * variables)
            : (matrices + (matrices >= needs.Folds ? 1 : 0)) * (gram + ((double)ScratchPerVariable * variables));
    }
}
