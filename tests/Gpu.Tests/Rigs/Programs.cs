namespace VarSel.Tests;

/// <summary>The system's programs that some tests run.</summary>
internal static class Programs
{
    /// <summary>The program's path. Without it, the test is skipped.</summary>
    public static string Require(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        Prerequisites.RequireSystem(path is not null, name);
        return path!;
    }
}
