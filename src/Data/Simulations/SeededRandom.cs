namespace VarSel.Data;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood), with normal deviates by Marsaglia's polar method. System.Random does not
/// promise the same sequence in every version of .NET.
/// </summary>
internal sealed class SeededRandom(long seed)
{
    private ulong state = (ulong)seed;
    private double? spare;

    public ulong NextBits()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public double Uniform(double low, double high) =>
        low + ((high - low) * ((long)(NextBits() >> 11) / (double)(1L << 53)));

    public double Normal()
    {
        if (spare is { } second)
        {
            spare = null;
            return second;
        }

        double x, y, radius;
        do
        {
            (x, y) = (Uniform(-1, 1), Uniform(-1, 1));
            radius = (x * x) + (y * y);
        }
        while (radius is >= 1 or 0);

        double scale = Math.Sqrt(-2 * Math.Log(radius) / radius);
        spare = y * scale;
        return x * scale;
    }

    public void FillNormal(Span<double> values, double deviation = 1)
    {
        foreach (ref double value in values)
        {
            value = deviation * Normal();
        }
    }
}
