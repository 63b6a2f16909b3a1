namespace VarSel.Tests;

/// <summary>
/// The product's kernels, found by reflection so that no new one escapes the tests that cover them all.
/// </summary>
internal static class EveryKernel
{
    public static Type[] Types { get; } =
    [
        .. Implementing(typeof(IKernel)).Where(type => type != typeof(CellGrid<>)).SelectMany(Closed),
        .. Implementing(typeof(ICellKernel)).SelectMany(Closed)
            .Select(type => typeof(CellGrid<>).MakeGenericType(type)),
    ];

    /// <summary>Such as "Mirror" or "TiledProduct Doubles Side16".</summary>
    public static string NameOf(Type kernel)
    {
        Type named = kernel.Name == typeof(CellGrid<>).Name ? kernel.GenericTypeArguments[0] : kernel;
        IEnumerable<string> variant = named.GenericTypeArguments.Skip(1).Select(type => type.Name);
        return string.Join(' ', [named.Name.Split('`')[0], .. variant]);
    }

    private static IEnumerable<Type> Implementing(Type contract) =>
        contract.Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(contract));

    /// <summary>A generic kernel takes a number and its precision, and perhaps a side.</summary>
    private static IEnumerable<Type> Closed(Type kernel)
    {
        Type[][] precisions = [[typeof(double), typeof(Doubles)], [typeof(float), typeof(Floats)]];
        return kernel.GetGenericArguments().Length switch
        {
            0 => [kernel],
            2 => precisions.Select(kernel.MakeGenericType),
            _ => precisions.SelectMany(
                _ => Implementing(typeof(ISide)), (precision, side) => kernel.MakeGenericType([.. precision, side])),
        };
    }
}
