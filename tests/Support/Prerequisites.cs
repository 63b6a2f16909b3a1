namespace VarSel.Tests;

/// <summary>What a test needs from outside the test project, and what happens when it is absent.</summary>
internal static class Prerequisites
{
    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository();

    /// <summary>A path under the reference folder beside the checkout. Skips the test if it is not there.</summary>
    public static string Shared(string relativePath)
    {
        string path = Path.GetFullPath(Path.Combine(Repository, "..", "shared", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"../shared/{relativePath} is not beside the checkout.");
        return path;
    }

    /// <summary>
    /// Skips the test without a system library or tool; fails instead where CI has installed them all.
    /// </summary>
    public static void RequireSystem(bool isPresent, string name)
    {
        bool isRequired = Environment.GetEnvironmentVariable("VARSEL_REQUIRE_SYSTEM_LIBRARIES") == "1";
        Assert.True(isPresent || !isRequired, $"{name} is not installed.");
        Assert.SkipUnless(isPresent, $"{name} is not installed.");
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Engine.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
