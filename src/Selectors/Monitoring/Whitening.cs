namespace VarSel.Selectors;

/// <summary>
/// Turns the picks' readings into uncorrelated scores of unit variance, u = W·(x − mean)/σ with W = L⁻¹, so that
/// T² = |u|². A pick that depends on those before it has no score.
/// </summary>
internal sealed class Whitening
{
    private readonly SimdKernels simd = SimdKernels.Widest;
    private readonly double[] means;
    private readonly double[] deviations;

    /// <summary>Row t is column t of W: how the scores move when pick t rises by one standard deviation.</summary>
    private readonly AffineMap columns;

    public Whitening(double[] pickMeans, Scatter scatter)
    {
        means = pickMeans;
        deviations = scatter.PickDeviations;
        double[] zeros = new double[means.Length];
        columns = new(zeros, zeros);
        Rank = scatter.Rank;
        for (int t = 0; t < means.Length; t++)
        {
            Span<double> column = columns.Coefficients(t);
            for (int s = t; s < means.Length; s++)
            {
                double[] row = scatter.PickFactor[s];
                column[s] = row[s] > 0 ? ((s == t ? 1 : 0) - simd.Dot(row.AsSpan(0, s), column[..s])) / row[s] : 0;
            }
        }
    }

    public int Rank { get; }

    /// <summary>The standard deviation of a pick's reading.</summary>
    public double Deviation(int pick) => deviations[pick];

    /// <summary>How far a pick's reading is from its mean, in standard deviations.</summary>
    public double Distance(int pick, double reading) =>
        deviations[pick] > 0 ? (reading - means[pick]) / deviations[pick] : 0;

    public ReadOnlySpan<double> Column(int pick) => columns.Coefficients(pick);

    /// <summary>Writes the scores, and gives T². The scratch has a number for each pick.</summary>
    public double Score(ReadOnlySpan<double> picked, Span<double> scores, Span<double> scratch)
    {
        for (int t = 0; t < picked.Length; t++)
        {
            scratch[t] = Distance(t, picked[t]);
        }

        columns.Apply<double>(scratch, scores);
        return simd.Dot(scores, scores);
    }
}
