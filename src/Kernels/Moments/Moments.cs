using VarSel.Kernels;

namespace VarSel;

/// <summary>
/// The count, means and centred Gram matrix of any number of rows: all that selection needs. Add rows in blocks, merge
/// the moments of other rows, select at any time and go on adding. Memory is 8·v² bytes for v variables.
/// </summary>
/// <remarks>
/// Blocks combine by the update of Chan, Golub and LeVeque (1979), so large offsets and drifting means cost no
/// accuracy. Many threads may read one instance, but none may while another changes it.
/// </remarks>
public sealed class Moments : IDisposable
{
    /// <summary>A scale stands until the data outgrows it by this much, so the matrix is seldom rescaled.</summary>
    private const double Headroom = 1L << 40;

    private readonly double forgetting;
    private readonly Engine engine;
    private readonly NativeBuffer cells = new();
    private readonly NativeBuffer weightedRows = new();
    private readonly Workspace<double> fading = new();
    private readonly ColumnMeans block = new();
    private readonly double[] gap;
    private readonly double[] ratios;
    private readonly Matrix gram;
    private bool isDisposed;

    /// <summary>Starts with no rows.</summary>
    /// <param name="variables">The number of columns of every block.</param>
    /// <param name="options">The back end, threads and forgetting factor; null for the defaults.</param>
    /// <exception cref="InputException">An argument is out of range, or the matrix cannot fit in memory.</exception>
    public Moments(int variables, MomentsOptions? options = null)
    {
        options ??= new();
        forgetting = options.ForgettingFactor;
        if (variables < 1)
        {
            throw new InputException($"Moments need at least one variable, not {variables}.");
        }

        if (forgetting is not (> 0 and <= 1))
        {
            throw new InputException($"The forgetting factor must be above 0 and at most 1, not {forgetting}.");
        }

        engine = new Engine(options);
        gram = cells.Matrix(variables, variables);
        gap = new double[variables];
        ratios = new double[variables];
        Columns.Reset(variables);
    }

    /// <summary>The number of variables.</summary>
    public int Variables => Columns.Variables;

    /// <summary>The number of rows added or merged so far.</summary>
    public long Rows => Columns.Rows;

    /// <summary>The name of the back end that multiplied the latest block; null before the first.</summary>
    public string? BackendName => engine.BackendName;

    /// <summary>Why an automatic back end ran on the CPU when it wanted a GPU; null if it did not.</summary>
    public string? BackendNote => engine.Note;

    internal ColumnMeans Columns { get; } = new();

    /// <summary>
    /// The upper triangle of the Gram matrix of the centred, scaled rows. Undefined while there are none.
    /// </summary>
    internal Matrix Gram
    {
        get
        {
            ObjectDisposedException.ThrowIf(isDisposed, this);
            return gram;
        }
    }

    /// <summary>The mean of a variable, weighted if rows are being forgotten.</summary>
    /// <param name="variable">The 0-based variable.</param>
    /// <returns>The mean, or NaN if there are no rows.</returns>
    public double Mean(int variable)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)variable, (uint)Variables, nameof(variable));
        return Rows == 0 ? double.NaN : Columns.Mean(variable);
    }

    /// <summary>
    /// Adds rows, oldest first. Each call walks the whole matrix, so blocks of a few hundred rows or more are much
    /// faster than single rows. If it throws for bad input, nothing was added.
    /// </summary>
    /// <param name="rows">The observations.</param>
    /// <exception cref="InputException">The number of columns differs, or a value is NaN or infinite.</exception>
    /// <exception cref="BackendException">
    /// A back end that was asked for by name failed. The block is not added, though older rows fade as if it were.
    /// </exception>
    public void Add(MatrixView rows)
    {
        RequireVariables(rows.Columns);
        if (rows.Rows == 0)
        {
            return;
        }

        block.Survey(engine.Cpu, rows, Rows);
        Span<double> rowWeights = forgetting < 1 ? WeighBlock(rows) : default;
        double spread = Align(block, keep: Math.Pow(forgetting, rows.Rows));

        // Centring the block this far from its own mean adds the term for the gap between the means at no cost.
        for (int j = 0; j < Variables; j++)
        {
            ratios[j] = ((Math.Sqrt(spread / block.Weight) * gap[j]) - block.Offset[j]) * Columns.Scale[j];
        }

        var centring = new Centring(block.Origin, Columns.Scale, ratios);
        if (forgetting < 1)
        {
            Matrix weighted = weightedRows.Matrix(rows.Rows, Variables);
            engine.Cpu.Centre(rows, centring, weighted);
            for (int i = 0; i < rows.Rows; i++)
            {
                engine.Cpu.Simd.Scale(weighted.Row(i), Math.Sqrt(rowWeights[i]), weighted.Row(i));
            }

            engine.AddGram(weighted.View, default, gram, Rows);
        }
        else
        {
            engine.AddGram(rows, centring, gram, Rows);
        }

        Columns.Absorb(block);
    }

    /// <summary>Adds the rows behind other moments, each with the weight that it has there.</summary>
    /// <param name="other">Moments of the same variables. They are not changed.</param>
    /// <exception cref="InputException">The number of variables differs.</exception>
    public void Merge(Moments other)
    {
        ArgumentNullException.ThrowIfNull(other);
        RequireVariables(other.Variables);
        Matrix added = other.Gram;
        if (other.Rows == 0)
        {
            return;
        }

        block.CopyFrom(other.Columns);
        double spread = Align(block, keep: 1);
        for (int j = 0; j < Variables; j++)
        {
            gap[j] *= Columns.Scale[j];
            ratios[j] = added[j, j] == 0 ? 0 : Columns.Scale[j] / block.Scale[j];
        }

        TriangleUpdate.Run(engine.Cpu, gram, Rows == 0, added, ratios, spread, gap);
        Columns.Absorb(block);
        GC.KeepAlive(other);
    }

    /// <summary>Forgets every row, and keeps the memory.</summary>
    public void Clear() => Columns.Reset(Variables);

    /// <summary>Frees the matrix.</summary>
    public void Dispose()
    {
        isDisposed = true;
        cells.Dispose();
        weightedRows.Dispose();
        engine.Dispose();
    }

    /// <summary>
    /// Adds rows to moments that the caller will throw away if this is cancelled, as they are then half updated.
    /// </summary>
    internal void Add(MatrixView rows, CancellationToken cancellation)
    {
        engine.Cpu.Team.Cancellation = cancellation;
        Add(rows);
        engine.Cpu.Team.Cancellation = default;
    }

    private void RequireVariables(int count)
    {
        ObjectDisposedException.ThrowIf(isDisposed, this);
        if (count != Variables)
        {
            throw new InputException($"These moments have {Variables} variables, but what was added has {count}.");
        }
    }

    /// <summary>Gives the newest row of the block weight 1 and each older one less, and recomputes its means.</summary>
    private Span<double> WeighBlock(MatrixView rows)
    {
        Span<double> weights = fading.Resize(rows.Rows);
        block.Weight = 0;
        block.Offset.Clear();
        rows.ReadRow(rows.Rows - 1, 0, block.Origin).CopyTo(block.Origin);
        for (int i = 0; i < rows.Rows; i++)
        {
            weights[i] = Math.Pow(forgetting, rows.Rows - 1 - i);
            block.Weight += weights[i];
            rows.ReadRow(i, 0, gap).CopyTo(gap);
            engine.Cpu.Simd.AddScaled(block.Origin, -1, gap);
            engine.Cpu.Simd.AddScaled(gap, weights[i], block.Offset);
        }

        engine.Cpu.Simd.Scale(block.Offset, 1 / block.Weight, block.Offset);
        return weights;
    }

    /// <summary>
    /// Measures the gap from these means to the added ones, lowers any scale that the added rows outgrow, and fades the
    /// matrix by <paramref name="keep"/>.
    /// </summary>
    /// <returns>The weight of gap·gapᵀ in the merged Gram matrix.</returns>
    private double Align(ColumnMeans added, double keep)
    {
        bool isChanged = keep < 1;
        for (int j = 0; j < Variables; j++)
        {
            gap[j] = Rows == 0 ? 0 : added.MeanAbove(Columns, j);
            double needed = Columns.ScaleToHold(added, j);
            ratios[j] = Math.Sqrt(keep);

            // A variable that has stopped moving fades towards underflow; well before that it counts as constant.
            if (Rows == 0 || keep * gram[j, j] < 1e-120)
            {
                ratios[j] = 0;
                Columns.Scale[j] = needed;
            }
            else if (needed * Headroom < Columns.Scale[j])
            {
                ratios[j] *= needed / Columns.Scale[j];
                Columns.Scale[j] = needed;
                isChanged = true;
            }
        }

        if (isChanged && Rows > 0)
        {
            TriangleUpdate.Run(engine.Cpu, gram, overwrite: true, gram, ratios, 0, ratios);
        }

        Columns.Weight *= keep;
        return Columns.Weight * added.Weight / (Columns.Weight + added.Weight);
    }
}
