namespace VarSel.Selectors;

/// <summary>Limits that are the statistics' quantiles on normal rows, as they apply to a row without gaps.</summary>
/// <param name="FalseAlarmRate">The α that they are for.</param>
/// <param name="Rows">The number of normal rows.</param>
/// <param name="T2Alone">The limit for T² where it is the only statistic, and so has all of α.</param>
/// <param name="T2">Its limit beside the other two.</param>
/// <param name="Q">Null if no normal row had more than the picks.</param>
/// <param name="MaxZ">Null if <paramref name="Q"/> is.</param>
internal sealed record Calibration(
    double FalseAlarmRate, long Rows, double T2Alone, double T2, double? Q, double? MaxZ)
{
    /// <summary>Each statistic of a row with gaps is first scaled to what it would mean in a row without.</summary>
    public static Calibration From(IEnumerable<Verdict> normal, double falseAlarmRate)
    {
        List<double> t2 = [], q = [], maxZ = [];
        foreach (Verdict verdict in normal)
        {
            Keep(t2, verdict.T2 / verdict.Limits.GapFactors.T2);
            Keep(q, verdict.Q / verdict.Limits.GapFactors.Q);
            Keep(maxZ, verdict.MaxZ / verdict.Limits.GapFactors.MaxZ);
        }

        if (t2.Count < 2)
        {
            throw new InputException($"Calibrating takes at least two rows that have a pick, not {t2.Count}.");
        }

        double share = falseAlarmRate / 3;
        return new(
            falseAlarmRate,
            t2.Count,
            UpperQuantile(t2, falseAlarmRate),
            UpperQuantile(t2, share),
            q.Count < 2 ? null : UpperQuantile(q, share),
            q.Count < 2 ? null : UpperQuantile(maxZ, share));

        static void Keep(List<double> values, double? value)
        {
            if (value is { } number && !double.IsNaN(number))
            {
                values.Add(SquareSums.Saturate(number));
            }
        }
    }

    /// <summary>Interpolates between order statistics: definition 7 of Hyndman and Fan (1996).</summary>
    private static double UpperQuantile(List<double> values, double tail)
    {
        values.Sort();
        double position = (1 - tail) * (values.Count - 1);
        int below = Math.Min((int)position, values.Count - 2);
        return values[below] + ((position - below) * (values[below + 1] - values[below]));
    }
}
