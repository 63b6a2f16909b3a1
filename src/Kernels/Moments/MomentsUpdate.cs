namespace VarSel.Kernels;

/// <summary>
/// The arithmetic of <see cref="Moments"/>: it takes a block of rows, or other moments, into the means and the Gram
/// matrix. The means change last, under their lock, so a block that fails leaves them alone.
/// </summary>
internal sealed class MomentsUpdate(ColumnMeans columns, GramSum sum, double forgetting) : IDisposable
{
    /// <summary>A scale stands until the data outgrows it by this much, so the matrix is seldom rescaled.</summary>
    private const double Headroom = 1L << 40;

    private readonly Cpu cpu = sum.Engine.Cpu;
    private readonly NativeBuffer weightedRows = new();
    private readonly Workspace<double> rowWeights = new();
    private readonly ColumnMeans block = new();
    private readonly double[] gap = new double[columns.Variables];
    private readonly double[] scale = new double[columns.Variables];
    private readonly double[] fading = new double[columns.Variables];
    private readonly double[] shift = new double[columns.Variables];

    public void Add(MatrixView rows, bool isExpendable)
    {
        if (rows.Rows == 0)
        {
            return;
        }

        block.Survey(cpu, rows, columns.Rows);
        Span<double> weights = forgetting < 1 ? WeighBlock(rows) : default;
        double keep = Math.Pow(forgetting, rows.Rows);
        ReadOnlySpan<double> ratios = Align(keep);

        // Centring the block this far from its own mean adds the term for the gap between the means at no cost.
        double distance = Math.Sqrt(GapWeight(keep) / block.Weight);
        for (int j = 0; j < shift.Length; j++)
        {
            shift[j] = ((distance * gap[j]) - block.Offset[j]) * scale[j];
        }

        var centring = new Centring(block.Origin, scale, shift);
        if (forgetting < 1)
        {
            Matrix weighted = weightedRows.Matrix(rows.Rows, rows.Columns);
            cpu.Centre(rows, centring, weighted);
            for (int i = 0; i < rows.Rows; i++)
            {
                cpu.Simd.Scale(weighted.Row(i), Math.Sqrt(weights[i]), weighted.Row(i));
            }

            sum.Add(weighted.View, default, ratios, columns.Rows, isExpendable);
        }
        else
        {
            sum.Add(rows, centring, ratios, columns.Rows, isExpendable);
        }

        Commit(keep);
    }

    /// <summary>Takes in the moments of one row or more, which may be these moments.</summary>
    public void Merge(ColumnMeans added, Matrix addedGram)
    {
        block.CopyFrom(added);
        sum.Rescale(Align(keep: 1));
        for (int j = 0; j < gap.Length; j++)
        {
            gap[j] *= scale[j];
            fading[j] = addedGram[j, j] == 0 ? 0 : scale[j] / block.Scale[j];
        }

        TriangleUpdate.Run(cpu, sum.Triangle, columns.Rows == 0, addedGram, fading, GapWeight(keep: 1), gap);
        Commit(keep: 1);
    }

    public void Clear()
    {
        sum.Clear();
        lock (columns)
        {
            columns.Reset(columns.Variables);
        }
    }

    public void Dispose() => weightedRows.Dispose();

    /// <summary>Gives the newest row of the block weight 1 and each older one less, and recomputes its means.</summary>
    private Span<double> WeighBlock(MatrixView rows)
    {
        Span<double> weights = rowWeights.Resize(rows.Rows);
        block.Weight = 0;
        block.Offset.Clear();
        rows.ReadRow(rows.Rows - 1, 0, block.Origin).CopyTo(block.Origin);
        for (int i = 0; i < rows.Rows; i++)
        {
            weights[i] = Math.Pow(forgetting, rows.Rows - 1 - i);
            block.Weight += weights[i];
            rows.ReadRow(i, 0, gap).CopyTo(gap);
            cpu.Simd.AddScaled(block.Origin, -1, gap);
            cpu.Simd.AddScaled(gap, weights[i], block.Offset);
        }

        cpu.Simd.Scale(block.Offset, 1 / block.Weight, block.Offset);
        return weights;
    }

    /// <summary>
    /// Measures the gap from the means to the block's, and chooses the next scales: lower where the block outgrows one.
    /// </summary>
    /// <returns>
    /// What each variable of the matrix must be multiplied by, to fade by <paramref name="keep"/> and to have its next
    /// scale; empty if the matrix can stay.
    /// </returns>
    private ReadOnlySpan<double> Align(double keep)
    {
        bool isEmpty = columns.Rows == 0, isChanged = keep < 1;
        for (int j = 0; j < gap.Length; j++)
        {
            gap[j] = isEmpty ? 0 : block.MeanAbove(columns, j);
            double needed = columns.ScaleToHold(block, j);
            (fading[j], scale[j]) = (Math.Sqrt(keep), columns.Scale[j]);

            // A variable that has stopped moving fades towards underflow; well before that it counts as constant.
            if (isEmpty || keep * sum.Diagonal(j) < 1e-120)
            {
                (fading[j], scale[j]) = (0, needed);
            }
            else if (needed * Headroom < scale[j])
            {
                fading[j] *= needed / scale[j];
                scale[j] = needed;
                isChanged = true;
            }
        }

        return isChanged && !isEmpty ? fading : default;
    }

    /// <summary>The weight of gap·gapᵀ in the merged Gram matrix.</summary>
    private double GapWeight(double keep) =>
        columns.Weight * keep * block.Weight / ((columns.Weight * keep) + block.Weight);

    private void Commit(double keep)
    {
        lock (columns)
        {
            scale.CopyTo(columns.Scale);
            columns.Weight *= keep;
            columns.Absorb(block);
        }
    }
}
