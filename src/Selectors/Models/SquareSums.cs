namespace VarSel.Selectors;

/// <summary>
/// A running sum of squares for each variable. As in LAPACK's dlassq, each is kept beside a scale that gives way to
/// larger values, so that no sum overflows however far the rows are from what was expected.
/// </summary>
internal sealed class SquareSums(double[] expectedSizes)
{
    private const double Largest = 1e100;

    private readonly SimdKernels simd = SimdKernels.Widest;
    private readonly double[] scales = Array.ConvertAll(expectedSizes, size => 1 / Math.Max(size, 1e-300));
    private readonly double[] sums = new double[expectedSizes.Length];
    private readonly double[] scaled = new double[expectedSizes.Length];

    /// <summary>A magnitude, with whatever overflowed, to infinity or on to NaN, as the largest double.</summary>
    public static double Saturate(double value) => double.IsFinite(value) ? Math.Abs(value) : double.MaxValue;

    public void Add(ReadOnlySpan<double> values)
    {
        simd.Multiply(values, scales, scaled);
        if (!(simd.Dot(scaled, scaled) < Largest * Largest))
        {
            Rescale(values);
        }

        simd.AddProducts(scaled, scaled, 1, overwrite: false, sums);
    }

    /// <summary>The root of one sum divided by a count.</summary>
    public double Root(int variable, long count) => Saturate(Math.Sqrt(sums[variable] / count) / scales[variable]);

    private void Rescale(ReadOnlySpan<double> values)
    {
        for (int j = 0; j < values.Length; j++)
        {
            if (!(Math.Abs(scaled[j]) < Largest))
            {
                double scale = Math.Min(scales[j], 1 / Saturate(values[j]));
                sums[j] *= Math.Pow(scale / scales[j], 2);
                scales[j] = scale;
                scaled[j] = scale * Saturate(values[j]);
            }
        }
    }
}
