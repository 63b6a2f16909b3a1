namespace VarSel.Bench;

/// <summary>A run with small matrices and single samples, which shows only that the benchmarks work.</summary>
internal static class Trial
{
    private const int KeptSize = 400;

    public static bool IsOn { get; set; }

    public static int Samples(int wanted) => IsOn ? 1 : wanted;

    /// <summary>The rows or columns to use in the place of so many.</summary>
    public static int Size(int wanted) => IsOn && wanted > KeptSize ? KeptSize + (wanted / 50) : wanted;
}
