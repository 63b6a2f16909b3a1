using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// The numerators by a recursion. Deflating by w changes them by w∘(|w|²·w − 2·RᵀR·w), one product for all columns
/// (Farahat, Ghodsi and Kamel 2011). That cancels badly once little variance is left, so each carries an error bound
/// and can be recomputed from its own column, as LAPACK's pivoted QR guards its norms (Drmač and Bujanović 2008).
/// </summary>
internal sealed class RecursiveNumerators(Factor factor) : Numerators(factor)
{
    /// <summary>From this many steps behind, their products are computed together.</summary>
    private const int SmallestBatch = 4;
    private const int LargestBatch = 32;

    private readonly Workspace<double> values = new();
    private readonly Workspace<double> errors = new();
    private readonly Workspace<double> savedValues = new();
    private readonly Workspace<double> savedErrors = new();
    private readonly Workspace<double> weighted = new();
    private readonly Workspace<double> product = new();
    private readonly Workspace<int> listed = new();

    /// <summary>√(|x_i|²·total variance), which bounds the norm of column i of G.</summary>
    private readonly Workspace<double> columnNorms = new();

    /// <summary>The rank of the factor to which each value belongs.</summary>
    private readonly Workspace<int> ranks = new();

    /// <summary>The lowest of those ranks; null before the first values.</summary>
    private int? oldest;
    private long edition;

    /// <summary>
    /// Numerators are computed alone while that costs half of what the recursion would for all columns, so the lazy
    /// search gains where few are asked for and loses little where many are.
    /// </summary>
    public override int CheapColumns => Gram.ColumnsPerProduct(Factor.Rank) / 2;

    /// <summary>A matrix close to the factor's own, whose numerators these are in its place.</summary>
    public GramOperator? StandIn { get; set; }

    private GramOperator Gram => StandIn ?? Factor.Gram;

    /// <summary>The latest value of a numerator.</summary>
    public double this[int column] => values[column];

    public override void Start(ReadOnlySpan<double> columnWeights)
    {
        base.Start(columnWeights);
        int v = Factor.Gram.Candidates;
        values.Resize(v);
        errors.Resize(v);
        listed.Reserve(v);
        columnNorms.Resize(v);
        ReadOnlySpan<double> totals = Factor.Totals;
        double total = Factor.Cpu.Simd.Dot(totals, columnWeights);
        for (int i = 0; i < v; i++)
        {
            columnNorms[i] = Math.Sqrt(totals[i] * total);
        }

        Forget();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Bound(ReadOnlySpan<int> columns, Span<Interval> bounds)
    {
        if (columns.Length <= CheapColumns && (oldest != Factor.Rank || edition != Factor.Edition))
        {
            Compute(columns, Factor.Rank, values.Span);
        }
        else
        {
            CatchUp();
        }

        ReadOnlySpan<double> value = values.Span, error = errors.Span;
        foreach (int column in columns)
        {
            bounds[column] = Interval.Around(value[column], error[column]);
        }
    }

    public override int Compute(ReadOnlySpan<int> columns, int rank, Span<double> computed)
    {
        Gram.SquaredColumnNorms(Factor.At(rank), columns, Weights, computed);
        foreach (int column in rank == Factor.Rank ? columns : [])
        {
            (values[column], errors[column], ranks[column]) = (computed[column], 0, rank);
        }

        return columns.Length;
    }

    /// <summary>Brings every numerator up to the present factor.</summary>
    public void CatchUp()
    {
        if (edition != Factor.Edition)
        {
            Forget();
        }

        if (oldest is null)
        {
            Span<int> every = listed.Resize(values.Length);
            for (int i = 0; i < every.Length; i++)
            {
                every[i] = i;
            }

            // A stand-in knows only its own norms cheaply, so it steps past any included columns.
            oldest = StandIn is null ? Factor.Rank : 0;
            Gram.SquaredColumnNorms(Factor.At(oldest.Value), every, Weights, values.Span);
            errors.Span.Clear();
            ranks.Span.Fill(oldest.Value);
        }

        for (int t = oldest.Value; t < Factor.Rank; t++)
        {
            if (Factor.Rank - t >= SmallestBatch && Factor.Images.Find(this, t).IsEmpty)
            {
                Factor.Images.Anticipate(this, Gram, Weights, t, Math.Min(Factor.Rank, t + LargestBatch));
            }

            Step(t, from: t, to: t + 1);
        }

        oldest = Factor.Rank;
    }

    /// <summary>Computes ahead, together, the products that would follow the factor's pivots from one on.</summary>
    public void Anticipate(ReadOnlySpan<double> columnWeights, int first)
    {
        if (first < Factor.Rank - 1)
        {
            Factor.Images.Anticipate(this, Gram, columnWeights, first, Factor.Rank - 1);
        }
    }

    /// <summary>
    /// Catches up. If an error is then more than a share of the best score, it recomputes that numerator and, as a
    /// batch is cheap for each, those that would soon follow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh(double tolerance)
    {
        CatchUp();
        ReadOnlySpan<double> value = values.Span, error = errors.Span, left = Factor.Diagonal, totals = Factor.Totals;
        double bestScore = 0, worstError = 0;
        for (int i = 0; i < value.Length; i++)
        {
            if (left[i] > Rounding.Dependent * totals[i])
            {
                bestScore = value[i] > bestScore * left[i] ? value[i] / left[i] : bestScore;
                worstError = error[i] > worstError * left[i] ? error[i] / left[i] : worstError;
            }
        }

        if (worstError > tolerance * bestScore)
        {
            listed.Resize(0);
            for (int i = 0; i < value.Length; i++)
            {
                if (error[i] > 1e-5 * tolerance * bestScore * left[i] && Factor.SeemsIndependent(i))
                {
                    listed.Add(i);
                }
            }

            Compute(listed.Span, Factor.Rank, values.Span);
        }
    }

    /// <summary>
    /// Moves a pivot to the end, and takes it back from the factor and from the numerators. Until the result is
    /// disposed another may be deflated in its place; if none is, it is restored.
    /// </summary>
    public Vacancy TakeBack(int position)
    {
        CatchUp();
        Factor.MoveToEnd(position);
        savedValues.CopyFrom(values.Span);
        savedErrors.CopyFrom(errors.Span);
        int last = Factor.Rank - 1;
        Step(last, from: last + 1, to: last);
        Factor.SetRank(last);
        oldest = last;
        return new(this, last, edition);
    }

    private void Forget()
    {
        (oldest, edition) = (null, Factor.Edition);
        ranks.Fill(values.Length, -1);
    }

    private void Restore(int rank, long savedEdition)
    {
        Factor.SetRank(rank);
        values.CopyFrom(savedValues.Span);
        errors.CopyFrom(savedErrors.Span);
        ranks.Span.Fill(rank);
        (oldest, edition) = (rank, savedEdition);
    }

    /// <summary>Moves the values of one rank to the next, up or down, across row t of the factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int t, int from, int to)
    {
        SimdKernels simd = Factor.Cpu.Simd;
        ReadOnlySpan<double> w = Factor.Rows.Row(t);
        Span<double> y = product.Resize(w.Length);
        simd.Multiply(w, Weights, weighted.Resize(w.Length));
        if (Factor.Images.Find(this, t) is [_, ..] image)
        {
            image.CopyTo(y);
        }
        else
        {
            Gram.Multiply(weighted.Span, y);
        }

        Factor.SubtractExplained(weighted.Span, y, t);

        double gain = simd.Dot(w, weighted.Span), length = Math.Sqrt(gain);
        Span<double> f = values.Span, error = errors.Span, size = columnNorms.Span;
        Span<int> rank = ranks.Span;
        for (int i = 0; i < f.Length; i++)
        {
            if (rank[i] == from)
            {
                double terms = Math.Abs(f[i]) + (gain * w[i] * w[i]) + (2 * Math.Abs(w[i]) * size[i] * length);
                error[i] += Rounding.Step * terms;
                f[i] += (to - from) * w[i] * ((gain * w[i]) - (2 * y[i]));
                rank[i] = to;
            }
        }
    }

    /// <summary>The place of a pivot that was taken back.</summary>
    public readonly ref struct Vacancy(RecursiveNumerators owner, int position, long edition)
    {
        public void Dispose()
        {
            if (owner.Factor.Rank == position)
            {
                owner.Restore(position + 1, edition);
            }
        }
    }
}
