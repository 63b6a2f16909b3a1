using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VarSel.Selectors;

/// <summary>Gives the verdict on rows that have one set of picks: all of a model's, or those that remain.</summary>
internal sealed class Judge
{
    private readonly ModelContents model;
    private readonly Whitening whitening;
    private readonly Diagnosis diagnosis;
    private readonly int missingPicks;

    /// <summary>What turns each variable's error into its z; 0 if it is not watched.</summary>
    private readonly double[] scales;

    public Judge(ModelContents model, double falseAlarmRate, Judge? whole = null)
    {
        Scatter scatter = model.ScatterFor("monitoring");
        this.model = model;
        missingPicks = (whole?.model ?? model).Indices.Length - model.Indices.Length;
        scales =
            [.. model.ResidualStandardDeviations.Select((error, j) => Scatter.IsWatched(model, j) ? 1 / error : 0)];
        Watched = scales.Count(scale => scale > 0);
        whitening = new(model.PickMeans, scatter);
        diagnosis = new(model, whitening, scales);
        Limits = new(scatter, Watched, falseAlarmRate, (whole?.model ?? model).Calibration, whole?.Limits);
    }

    public int Watched { get; }

    public LimitTable Limits { get; }

    /// <summary>The scratch that <see cref="Check"/> needs, for the whole model or any remainder of it.</summary>
    public int ScratchLength => (2 * scales.Length) + (2 * model.Indices.Length);

    /// <param name="row">Every variable, with NaN for a gap; or empty if there are only the picks.</param>
    /// <param name="picked">The readings of this judge's picks, all finite.</param>
    /// <param name="number">The row's place in the caller's block, for an error.</param>
    /// <param name="scratch">At least <see cref="ScratchLength"/> numbers.</param>
    public Verdict Check(ReadOnlySpan<double> row, ReadOnlySpan<double> picked, long? number, Span<double> scratch)
    {
        int k = picked.Length, present = 0;
        Span<double> scores = scratch[..k], z = scratch.Slice(k, row.Length), spare = scratch[(k + row.Length)..];
        double t2 = whitening.Score(picked, scores, spare[..k]), q = 0, maxZ = 0;
        if (!row.IsEmpty)
        {
            model.Map.Apply(picked, z);
            (q, maxZ) = Standardize(row, z);
            present = Watched;
            if (!double.IsFinite(q))
            {
                Estimator.RequireNumbers(row, model.Names, null, number, allowsGaps: true);
                (q, maxZ, present) = SkipGaps(row, z);
            }
        }

        var verdict = new Verdict
        {
            T2 = whitening.Rank > 0 ? SquareSums.Saturate(t2) : null,
            Q = present > 0 ? SquareSums.Saturate(q) : null,
            MaxZ = present > 0 ? maxZ : null,
            Limits = Limits.For(present),
            MissingPicks = missingPicks,
            VarianceExplained = model.VarianceExplained,
        };
        if (!verdict.IsAlarm)
        {
            return verdict;
        }

        int? suspect = !(t2 + q < Diagnosis.LargestTotal) ? diagnosis.Furthest(row, picked)
            : row.IsEmpty ? diagnosis.AmongPicks(scores, t2)
            : diagnosis.AmongAll(scores, z, present < Watched ? row : default, t2 + q, maxZ, spare);
        return verdict with { Suspect = suspect };
    }

    /// <summary>Turns estimates into z, in place, and gives Σ z² and the largest |z| from the same pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Q, double MaxZ) Standardize(ReadOnlySpan<double> row, Span<double> z)
    {
        Span<Vector<double>> estimates = MemoryMarshal.Cast<double, Vector<double>>(z);
        ReadOnlySpan<Vector<double>> values = MemoryMarshal.Cast<double, Vector<double>>(row)[..estimates.Length];
        ReadOnlySpan<Vector<double>> factors = MemoryMarshal.Cast<double, Vector<double>>(scales)[..estimates.Length];
        Vector<double> sums = default, peaks = default;
        for (int i = 0; i < estimates.Length; i++)
        {
            Vector<double> error = (values[i] - estimates[i]) * factors[i];
            estimates[i] = error;
            sums += error * error;
            peaks = Vector.MaxNative(peaks, Vector.Abs(error));
        }

        double q = Vector.Sum(sums), maxZ = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            maxZ = Math.Max(maxZ, peaks[lane]);
        }

        for (int j = estimates.Length * Vector<double>.Count; j < z.Length; j++)
        {
            z[j] = (row[j] - z[j]) * scales[j];
            q += z[j] * z[j];
            maxZ = Math.Max(maxZ, Math.Abs(z[j]));
        }

        return (q, maxZ);
    }

    /// <summary>The same figures where some z is not a number: a gap counts as 0, and an overflow as huge.</summary>
    private (double Q, double MaxZ, int Present) SkipGaps(ReadOnlySpan<double> row, Span<double> z)
    {
        (double q, double maxZ, int present) = (0, 0, 0);
        for (int j = 0; j < z.Length; j++)
        {
            if (scales[j] == 0 || double.IsNaN(row[j]))
            {
                z[j] = 0;
                continue;
            }

            q += z[j] * z[j];
            maxZ = double.MaxNative(maxZ, SquareSums.Saturate(z[j]));
            present++;
        }

        return (q, maxZ, present);
    }
}
