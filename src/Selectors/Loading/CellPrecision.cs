using System.Globalization;

namespace VarSel.Selectors;

/// <summary>How precisely the cells of a covariance matrix are known, as the cells themselves show it.</summary>
/// <param name="IsSingle">Whether they were floats at some time.</param>
/// <param name="Absolute">Half a unit in the last decimal place; 0 if they were not rounded to decimals.</param>
/// <param name="Relative">The most that rounding to significant digits can have moved a correlation.</param>
internal readonly record struct CellPrecision(bool IsSingle, double Absolute = 0, double Relative = 0)
{
    /// <summary>Coarser rounding is no excuse: it would let nearly any matrix pass.</summary>
    private const double CoarsestRounding = 0.005;

    /// <summary>A float prints in at most this many digits, so a number with no more may have been one.</summary>
    private const int FloatDigits = 9;

    /// <summary>Rounding to more digits than this is within the tolerance of doubles.</summary>
    private const int DoubleDigits = 12;

    /// <summary>Doubles or floats. Doubles count as floats if all fit in one, and some need its last bit.</summary>
    public static CellPrecision OfType(MatrixView c)
    {
        bool fillsFloat = c.IsSingle;
        for (int i = 0; i < c.Rows && !c.IsSingle; i++)
        {
            for (int j = i; j < c.Columns; j++)
            {
                float cell = (float)c[i, j];
                if (cell != c[i, j])
                {
                    return new(IsSingle: false);
                }

                fillsFloat |= int.IsOddInteger(BitConverter.SingleToInt32Bits(cell));
            }
        }

        return new(fillsFloat);
    }

    /// <summary>
    /// The coarsest rounding, to decimal places or to significant digits, that would give these cells; null if they
    /// have all the digits of doubles.
    /// </summary>
    public CellPrecision? WithDigitsOf(MatrixView c)
    {
        int digits = 0, lastPlace = int.MaxValue;
        for (int i = 0; i < c.Rows && digits <= DoubleDigits; i++)
        {
            for (int j = i; j < c.Columns; j++)
            {
                if (c[i, j] != 0)
                {
                    (int first, int last) = Places(Math.Abs(c[i, j]));
                    digits = Math.Max(digits, first - last + 1);
                    lastPlace = Math.Min(lastPlace, last);
                }
            }
        }

        if (digits is 0 or > DoubleDigits)
        {
            return null;
        }

        return new(digits <= FloatDigits, double.Exp10(lastPlace) / 2, RelativeRounding(c, digits, lastPlace));
    }

    /// <summary>
    /// How far arithmetic and rounding may have moved a correlation of a column with this variance. For a pair of
    /// columns it is the geometric mean.
    /// </summary>
    public double Tolerance(double variance) => (IsSingle ? 1e-6 : 1e-10) + (2 * DecimalRounding(variance));

    /// <summary>Four times the rounding of such a column's cells, relative to its norm and the other's.</summary>
    public double Error(double variance) => 4 * ((IsSingle ? Math.ScaleB(1, -24) : 0) + DecimalRounding(variance));

    private static double RelativeRounding(MatrixView c, int digits, int lastPlace)
    {
        double relative = 0;
        for (int i = 0; i < c.Rows; i++)
        {
            for (int j = i; j < c.Columns; j++)
            {
                // A power of ten counts with the decade below it, so that a correlation of 1 is as precise as 0.999.
                double place = Math.Ceiling(Math.Log10(Math.Abs(c[i, j]))) - digits;
                double norms = Math.Sqrt(c[i, i]) * Math.Sqrt(c[j, j]);
                if (place > lastPlace && norms > 0)
                {
                    relative = Math.Max(relative, double.Exp10(place) / 2 / norms);
                }
            }
        }

        return relative;
    }

    private double DecimalRounding(double variance) =>
        variance > 0 ? Math.Min(CoarsestRounding, Math.Max(Absolute / variance, Relative)) : 0;

    /// <summary>The powers of ten of the first and last digits, in the shortest text that gives a number.</summary>
    private (int First, int Last) Places(double magnitude)
    {
        Span<char> text = stackalloc char[32];
        _ = IsSingle
            ? ((float)magnitude).TryFormat(text, out int length, default, CultureInfo.InvariantCulture)
            : magnitude.TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        text = text[..length];

        int e = text.IndexOf('E');
        int exponent = e < 0 ? 0 : int.Parse(text[(e + 1)..], CultureInfo.InvariantCulture);
        ReadOnlySpan<char> mantissa = e < 0 ? text : text[..e];
        int point = mantissa.Contains('.') ? mantissa.IndexOf('.') : mantissa.Length;
        return (Place(mantissa.IndexOfAnyExcept('0', '.')), Place(mantissa.LastIndexOfAnyExcept('0', '.')));

        int Place(int index) => exponent + point - index - (index < point ? 1 : 0);
    }
}
