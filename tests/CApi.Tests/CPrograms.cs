using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.Intrinsics.X86;

namespace VarSel.Tests;

/// <summary>Compiles C programs, and runs them on the shared library that VARSEL_NATIVE's folder holds.</summary>
public sealed class CPrograms : IDisposable
{
    private static readonly string? Native = Environment.GetEnvironmentVariable("VARSEL_NATIVE");

    private readonly TemporaryFolder folder = new();
    private readonly ConcurrentDictionary<string, string> compiled = new();

    /// <summary>The instruction levels that this processor can run.</summary>
    public static IEnumerable<string> Levels =>
        from level in ((string Name, bool Runs)[])
            [("baseline", true), ("x86-64-v3", Avx2.IsSupported), ("x86-64-v4", Avx512F.IsSupported)]
        where level.Runs
        select level.Name;

    public string PathOf(string file) => folder[file];

    /// <summary>Runs a program that must succeed, on one level or else on the one that the loader chooses.</summary>
    public string Run(string source, string? level, params string[] arguments)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The C programs are written for Linux.");
        Prerequisites.RequireSystem(Native is not null, "The shared library in VARSEL_NATIVE (see docs/c.md)");
        var command = new ProcessStartInfo(compiled.GetOrAdd(source, Compile), arguments);
        if (level is not null)
        {
            string subfolder = level == "baseline" ? "" : $"glibc-hwcaps/{level}";
            string library = Path.Combine(Native!, "lib", subfolder, "libvarsel.so");
            Assert.True(File.Exists(library), $"{library} was not built.");
            command.Environment["LD_PRELOAD"] = library;
        }

        return Output(command);
    }

    public void Dispose() => folder.Dispose();

    private string Compile(string source)
    {
        string program = folder[Path.GetFileNameWithoutExtension(source)];
        Output(new("cc", [
            "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", "-O1",
            Path.Combine(Prerequisites.Repository, source),
            $"-I{Native}/include", $"-L{Native}/lib", $"-Wl,-rpath,{Native}/lib", "-lvarsel", "-lm", "-pthread",
            "-o", program]));
        return program;
    }

    private string Output(ProcessStartInfo command)
    {
        command.WorkingDirectory = folder.Path;
        command.RedirectStandardOutput = command.RedirectStandardError = true;
        using Process process = Process.Start(command)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill();
            Assert.Fail($"{command.FileName} did not end.");
        }

        Assert.True(process.ExitCode == 0, $"{command.FileName} ended with {process.ExitCode}: {errors.Result}");
        return output.Result;
    }
}
