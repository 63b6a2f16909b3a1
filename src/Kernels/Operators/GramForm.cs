namespace VarSel.Kernels;

/// <summary>Chooses between holding the Gram matrix and holding the rows.</summary>
internal static class GramForm
{
    /// <summary>From about v = 3m, two m×m×v products cost less than the one v×v×m.</summary>
    public static bool IsWide(long rows, int variables) => rows <= MostWideRows(variables);

    /// <summary>The most rows that count as wide.</summary>
    public static int MostWideRows(int variables) => variables / 3;
}
