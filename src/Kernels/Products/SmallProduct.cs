namespace VarSel.Kernels;

/// <summary>What a product of matrices that are in the cache does to its target.</summary>
/// <param name="Factor">The product's sign or scale.</param>
/// <param name="Keeps">Whether the target is added to. If not it is never read, and may hold NaN.</param>
/// <param name="IsUpper">Whether only the upper triangle is wanted. The rest is then left undefined.</param>
internal readonly record struct SmallProduct(double Factor, bool Keeps, bool IsUpper = false)
{
    public static SmallProduct Overwrite => new(1, false);

    public static SmallProduct Add => new(1, true);

    public static SmallProduct Subtract => new(-1, true);
}
