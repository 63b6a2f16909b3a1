using System.Diagnostics;
using System.Globalization;

namespace VarSel.Bench;

/// <summary>A Python process with this checkout's package and one array. It times calls on request.</summary>
internal sealed class PythonWorker : IDisposable
{
    private static readonly string Level =
        SimdKernels.Widest.Bits switch { 512 => "x86-64-v4", 256 => "x86-64-v3", _ => "baseline" };

    private readonly Process process;

    public PythonWorker(string python, string array, int count)
    {
        string library = Checkout.PathOf(
            "artifacts", "native", "lib", Level == "baseline" ? "" : $"glibc-hwcaps/{Level}", "libvarsel.so");
        string script = Checkout.PathOf("bench", "Python", "worker.py");
        process = Process.Start(new ProcessStartInfo(python, [script, array, $"{count}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["PYTHONPATH"] = Checkout.PathOf("python", "src"), ["VARSEL_LIBRARY"] = library },
        })!;
    }

    /// <summary>Builds the shared library for this processor, and finds a Python that has scikit-learn.</summary>
    public static string Prepare()
    {
        string python = Array.Find(
            ["python3", "/usr/bin/python3"], name => new ChildProcess(name, "-c", "import sklearn").Works())
            ?? throw new InputException("No python3 has scikit-learn.");
        new ChildProcess("dotnet", "msbuild", Checkout.PathOf("src", "CApi"), "-t:Native", $"-p:Levels={Level}").Run();
        return python;
    }

    public double Seconds(string call)
    {
        process.StandardInput.WriteLine(call);
        string reply = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"{call} failed.");
        return double.Parse(reply, CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }
}
