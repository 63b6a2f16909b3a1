using System.Runtime.CompilerServices;

namespace VarSel.Selectors;

/// <summary>
/// The numerators f_i = Σ_j weight_j·(r_jᵀr_i)² of the Rayleigh quotients. Deflating by w changes them by w∘(|w|²·w −
/// 2·RᵀR·w), one product for all columns (Farahat, Ghodsi and Kamel 2011). That recursion cancels badly once little
/// variance is left, so each f_i carries an error bound and can be recomputed from its own column, as LAPACK's pivoted
/// QR guards its norms (Drmač and Bujanović 2008).
/// </summary>
internal sealed class RayleighNumerators(Problem problem)
{
    /// <summary>
    /// The relative bound within which a lazy search may use a numerator. Real errors are far below their bounds.
    /// </summary>
    private const double Tolerance = 1e-8;

    private readonly Workspace<double> weights = new();
    private readonly Workspace<double> values = new();
    private readonly Workspace<double> errors = new();
    private readonly Workspace<double> savedValues = new();
    private readonly Workspace<double> savedErrors = new();
    private readonly Workspace<double> weighted = new();
    private readonly Workspace<double> product = new();
    private readonly Workspace<int> listed = new();

    /// <summary>
    /// √(|x_i|²·total variance), which bounds the norm of column i of G, and so the rounding in a product.
    /// </summary>
    private readonly Workspace<double> reach = new();

    /// <summary>The rank of the residual to which each value belongs.</summary>
    private readonly Workspace<int> ranks = new();

    /// <summary>The lowest of those ranks; null before the first values.</summary>
    private int? oldest;
    private int recomputedAlone;

    private Residual Residual => problem.Residual;

    public ReadOnlySpan<double> Weights => weights.Span;

    public double this[int column] => values[column];

    public double Error(int column) => errors[column];

    public void Start(ReadOnlySpan<double> columnWeights)
    {
        int v = columnWeights.Length;
        weights.CopyFrom(columnWeights);
        values.Resize(v);
        errors.Resize(v);
        ranks.Resize(v);
        reach.Resize(v);
        double total = problem.Simd.Dot(Residual.Totals, columnWeights);
        for (int i = 0; i < v; i++)
        {
            reach[i] = Math.Sqrt(Residual.Totals[i] * total);
        }

        oldest = null;
        Residual.Reweigh();
    }

    /// <summary>Brings every numerator up to the present residual.</summary>
    public void CatchUp()
    {
        if (oldest is null)
        {
            Span<int> every = listed.Resize(values.Length);
            for (int i = 0; i < every.Length; i++)
            {
                every[i] = i;
            }

            Recompute(every);
        }

        for (int t = oldest ?? Residual.Rank; t < Residual.Rank; t++)
        {
            Step(t, from: t, to: t + 1);
        }

        oldest = Residual.Rank;
        recomputedAlone = 0;
    }

    /// <summary>
    /// One numerator for a lazy search. It is computed alone until that has cost half of what the recursion would for
    /// all columns, so the lazy search gains where few are asked for and loses little where many are.
    /// </summary>
    public double Refresh(int column)
    {
        if (ranks[column] == Residual.Rank && !IsDoubtful(column))
        {
            return values[column];
        }

        int stepsBehind = Math.Max(1, Residual.Rank - oldest.GetValueOrDefault());
        if (recomputedAlone++ < stepsBehind * Residual.ColumnsPerProduct / 2)
        {
            Recompute([column]);
            return values[column];
        }

        bool wasCurrent = oldest == Residual.Rank;
        CatchUp();
        if (wasCurrent)
        {
            RecomputeDoubtful();
        }
        else if (IsDoubtful(column))
        {
            Recompute([column]);
        }

        return values[column];
    }

    /// <summary>Computes numerators from their own columns.</summary>
    public void Recompute(ReadOnlySpan<int> columns)
    {
        Residual.SquaredColumnNorms(columns, weights.Span, values.Span);
        foreach (int column in columns)
        {
            errors[column] = 0;
            ranks[column] = Residual.Rank;
        }
    }

    /// <summary>
    /// Recomputes the doubtful numerators and, as a batch is cheap for each, those that soon would be.
    /// </summary>
    public void RecomputeDoubtful()
    {
        bool isAnyDoubtful = false;
        listed.Resize(0);
        for (int i = 0; i < values.Length; i++)
        {
            if (errors[i] > 1e-5 * Tolerance * values[i] && problem.SeemsIndependent(i))
            {
                listed.Add(i);
                isAnyDoubtful |= IsDoubtful(i);
            }
        }

        if (isAnyDoubtful)
        {
            Recompute(listed.Span);
        }
    }

    /// <summary>Takes the last pivot back from the residual and from the numerators.</summary>
    public void TakeBackLast()
    {
        CatchUp();
        savedValues.CopyFrom(values.Span);
        savedErrors.CopyFrom(errors.Span);
        int last = Residual.Rank - 1;
        Step(last, from: last + 1, to: last);
        Residual.SetRank(last);
        oldest = last;
    }

    /// <summary>Undoes <see cref="TakeBackLast"/>.</summary>
    public void RestoreLast()
    {
        Residual.SetRank(Residual.Rank + 1);
        values.CopyFrom(savedValues.Span);
        errors.CopyFrom(savedErrors.Span);
        ranks.Span.Fill(Residual.Rank);
        oldest = Residual.Rank;
    }

    private bool IsDoubtful(int column) => errors[column] > Tolerance * values[column];

    /// <summary>Moves the values of one rank to the next, up or down, across row t of the factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int t, int from, int to)
    {
        ReadOnlySpan<double> w = Residual.Factor.Row(t);
        Span<double> y = product.Resize(w.Length);
        problem.Simd.Multiply(w, weights.Span, weighted.Resize(w.Length));
        Residual.Multiply(weighted.Span, y, t);

        double gain = problem.Simd.Dot(w, weighted.Span), length = Math.Sqrt(gain);
        Span<double> f = values.Span, error = errors.Span, size = reach.Span;
        Span<int> rank = ranks.Span;
        for (int i = 0; i < w.Length; i++)
        {
            if (rank[i] == from)
            {
                double terms = Math.Abs(f[i]) + (gain * w[i] * w[i]) + (2 * Math.Abs(w[i]) * size[i] * length);
                error[i] += 4 * Residual.Epsilon * terms;
                f[i] += (to - from) * w[i] * ((gain * w[i]) - (2 * y[i]));
                rank[i] = to;
            }
        }
    }
}
