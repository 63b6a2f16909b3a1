using MathNet.Numerics.LinearAlgebra;

namespace VarSel.Tests;

/// <summary>
/// Every criterion straight from its definition, on the explicit residual. It shares no shortcut with the engine.
/// </summary>
internal sealed class Textbook
{
    private readonly Matrix<double> unit;

    // On matrices this small, Math.NET's threads cost more than its arithmetic.
    static Textbook() => MathNet.Numerics.Control.MaxDegreeOfParallelism = 1;

    public Textbook(double[,] data, bool standardize = false)
    {
        Matrix<double> raw = Matrix<double>.Build.DenseOfArray(data);
        Matrix<double> shifted = raw.MapIndexed((_, j, value) => value - raw[0, j]);
        Vector<double> means = shifted.ColumnSums() / raw.RowCount;
        Matrix<double> centred = shifted.MapIndexed((_, j, value) => value - means[j]);
        Vector<double> norms = centred.ColumnNorms(2);
        unit = centred.MapIndexed((_, j, value) => norms[j] > 0 ? value / norms[j] : 0);
        X = standardize ? unit : centred / centred.Enumerate().Max(Math.Abs);
    }

    /// <summary>The centred data, in some common unit.</summary>
    public Matrix<double> X { get; }

    private int[] Columns => [.. Enumerable.Range(0, X.ColumnCount)];

    public Matrix<double> Residual(IEnumerable<int> picks)
    {
        Matrix<double> r = X;
        foreach (int pick in picks)
        {
            Vector<double> q = r.Column(pick).Normalize(2);
            r -= q.OuterProduct(q * r);
            r -= q.OuterProduct(q * r);
        }

        return r;
    }

    public double VarianceExplained(IEnumerable<int> picks) =>
        100 * (1 - Math.Pow(Residual(picks).FrobeniusNorm() / X.FrobeniusNorm(), 2));

    public double[] Curve(IReadOnlyList<int> picks) =>
        [.. picks.Select((_, t) => VarianceExplained(picks.Take(t + 1)))];

    /// <summary>The share of each column's sum of squares that is left; 0 for a constant.</summary>
    public double[] Unexplained(IEnumerable<int> picks)
    {
        Vector<double> left = Residual(picks).ColumnNorms(2), whole = X.ColumnNorms(2);
        return [.. Columns.Select(j => whole[j] > 0 ? Math.Pow(left[j] / whole[j], 2) : 0)];
    }

    /// <summary>C: the correlations plus σ² on the diagonal.</summary>
    public Matrix<double> Correlations(double noise = 0) =>
        unit.TransposeThisAndMultiply(unit) + Matrix<double>.Build.DenseDiagonal(X.ColumnCount, noise);

    public double[] PcaBound()
    {
        double[] variances = [.. X.Svd(false).S.Select(value => 100 * Math.Pow(value / X.FrobeniusNorm(), 2))];
        return [.. Columns.Select(n => variances.Take(n + 1).Sum())];
    }

    /// <summary>Each column's score for the next pick; −∞ for those that are not eligible.</summary>
    public double[] Scores(SelectionMethod method, int[] picks, IReadOnlyList<int> excluded, double noise)
    {
        Matrix<double> r = Residual(picks), rho = Correlations();
        double[] left = Unexplained(picks);
        int[] allowed = [.. Columns.Where(j => left[j] > 1e-10 && !excluded.Contains(j))];
        Func<int, double> score = (method, picks.Length) switch
        {
            (SelectionMethod.FosMod, _) => Rayleigh(unit, r),
            (SelectionMethod.Pfs, _) => Rayleigh(r.Svd().U.SubMatrix(0, r.RowCount, 0, 1), r),
            (SelectionMethod.Itfs, _) => Information(picks, noise),
            (SelectionMethod.FsfpFsca, > 0) => j => -1 - (2 * picks.Sum(pick => rho[pick, j] * rho[pick, j])),
            (SelectionMethod.Ufs, 0) => j => 1 - allowed.Min(other => Math.Abs(rho[other, j])),
            (SelectionMethod.Ufs, _) => j => left[j],
            (SelectionMethod.Fsca or SelectionMethod.LazyFsca or SelectionMethod.FsfpFsca, _) => Rayleigh(r, r),
            _ => throw new ArgumentException($"{method} has no textbook formula.", nameof(method)),
        };
        return [.. Columns.Select(j => allowed.Contains(j) ? score(j) : double.NegativeInfinity)];
    }

    /// <summary>The paper's lazy search, with a sorted list.</summary>
    public int[] Lazy(SelectionMethod method, int count)
    {
        int[] picks = [];
        double[] bounds = Scores(method, picks, [], 0);
        while (picks.Length < count)
        {
            double[] fresh = Scores(method, picks, [], 0);
            int head;
            while (bounds[head = Array.IndexOf(bounds, bounds.Max())] != fresh[head])
            {
                bounds[head] = fresh[head];
            }

            picks = [.. picks, head];
        }

        return picks;
    }

    /// <summary>
    /// The contract's rule for moments: a column with the share s of its squares left has a score good to about
    /// 1e-15/s. True if that leaves open which of two columns is the next pick.
    /// </summary>
    public bool IsTooCloseForMoments(int[] picks, int a, int b)
    {
        double[] scores = Scores(SelectionMethod.Fsca, picks, [], 0), left = Unexplained(picks);
        return Math.Abs((scores[a] / scores[b]) - 1) <= (1e-15 / left[a]) + (1e-15 / left[b]);
    }

    /// <summary>Holds each pick of an eager selection to the accuracy contract, given the picks before it.</summary>
    public void AssertGreedy(Selection selection, SelectionOptions options)
    {
        double tolerance = options.Method is SelectionMethod.Itfs or SelectionMethod.Pfs ? 1e-5 : 1e-8;
        for (int t = options.Include.Count; t < selection.Indices.Count; t++)
        {
            double[] scores = Scores(
                options.Method, [.. selection.Indices.Take(t)], options.Exclude, options.NoiseVariance);
            double best = scores.Max(), picked = scores[selection.Indices[t]];
            Assert.True(
                picked >= best - (tolerance * Math.Abs(best)), $"{options.Method} pick {t}: {picked} < {best}.");
        }

        Expected.AssertClose(Curve(selection.Indices), selection.VarianceExplained, Expected.VarianceTolerance);
    }

    private static Func<int, double> Rayleigh(Matrix<double> target, Matrix<double> r) =>
        j => Math.Pow((r.Column(j) * target).L2Norm() / r.Column(j).L2Norm(), 2);

    private Func<int, double> Information(int[] picks, double noise)
    {
        Matrix<double> c = Correlations(noise);
        int[] rest = [.. Columns.Except(picks)];
        Matrix<double> precision = Block(rest).Inverse();
        return j => precision[Array.IndexOf(rest, j), Array.IndexOf(rest, j)] / Block([j, .. picks]).Inverse()[0, 0];

        Matrix<double> Block(int[] set) =>
            Matrix<double>.Build.Dense(set.Length, set.Length, (a, b) => c[set[a], set[b]]);
    }
}
