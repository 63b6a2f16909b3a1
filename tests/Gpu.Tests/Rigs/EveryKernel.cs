namespace VarSel.Tests;

/// <summary>
/// The product's kernels, found by reflection so that no new one escapes the tests that cover them all.
/// </summary>
internal static class EveryKernel
{
    public static Type[] Types { get; } =
    [
        .. Implementing(typeof(IKernel)).Where(type => !type.IsGenericType),
        .. Implementing(typeof(ICellKernel)).Select(type => typeof(CellGrid<>).MakeGenericType(type)),
    ];

    public static string NameOf(Type kernel) => (kernel.GenericTypeArguments.FirstOrDefault() ?? kernel).Name;

    private static IEnumerable<Type> Implementing(Type contract) =>
        contract.Assembly.GetTypes().Where(type => type.IsValueType && type.IsAssignableTo(contract));
}
