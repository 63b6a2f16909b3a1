namespace VarSel.Kernels;

/// <summary>The error model: every allowance for rounding in the engine comes from here.</summary>
internal static class Rounding
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    /// <summary>The spacing of floats at 1.</summary>
    public const double SingleEpsilon = 1.0 / (1 << 23);

    /// <summary>The error of a few operations, relative to the magnitudes of their terms.</summary>
    public const double Step = 4 * Epsilon;

    /// <summary>A generous multiple of the error in one cell of G, relative to its columns' norms.</summary>
    public const double Cell = 16 * Epsilon;

    /// <summary>
    /// The error in |r|² as a share of |x|²: that of a cell, times what the pivots usually amplify it by, with room.
    /// </summary>
    public const double DeflatedCell = 28 * Cell;

    /// <summary>The accuracy contract lets scores this close, relatively, go either way.</summary>
    public const double Negligible = 1e-8;

    /// <summary>A column with this share of its sum of squares left, or less, counts as explained.</summary>
    public const double Dependent = 1e-10;

    /// <summary>The share of the variance by which one pick's gain may be off: a tenth of the contract's.</summary>
    public const double Gain = 1e-10;

    /// <summary>A pivot whose |r|² is more uncertain than this, relatively, spoils the columns after it.</summary>
    public const double Pivot = 1e-4;

    /// <summary>
    /// The most that a sum of products can be off, relative to the product of its operands' norms, in any order of
    /// summing (Higham 2002, section 3.1), with room for the steps around it.
    /// </summary>
    public static double Sum(long terms) => Cell + (terms * Epsilon);
}
