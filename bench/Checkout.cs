namespace VarSel.Bench;

/// <summary>The source tree that the benchmarks run from and write their results to.</summary>
internal static class Checkout
{
    private static readonly string Root = FindRoot();

    public static string PathOf(params string[] parts) => Path.GetFullPath(Path.Combine([Root, .. parts]));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Engine.sln")))
        {
            folder = folder.Parent
                ?? throw new InvalidOperationException("The benchmarks must run inside the checkout.");
        }

        return folder.FullName;
    }
}
