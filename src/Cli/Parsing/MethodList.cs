namespace VarSel.Cli;

/// <summary>The library's methods, whatever they are. The first is the default.</summary>
internal static class MethodList
{
    public static SelectionMethod[] All { get; } = Enum.GetValues<SelectionMethod>();

    public static string[] Names { get; } = Array.ConvertAll(All, method => method.ToName());
}
