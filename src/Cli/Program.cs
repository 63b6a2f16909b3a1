using System.Globalization;
using System.Runtime.InteropServices;

namespace VarSel.Cli;

/// <summary>Connects the application to the process: its streams and its signals.</summary>
internal static class Program
{
    private static int Main(string[] args)
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        if (args is ["select" or "compare" or "evaluate", ..])
        {
            WarmUp.Start();
        }

        using var interruption = new CancellationTokenSource();
        bool isTerminated = false;
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
        using var terminal = Terminal.OfProcess();

        int exitCode = Application.Run(args, terminal, interruption.Token);
        return exitCode == ExitCode.Interrupted && isTerminated ? ExitCode.Terminated : exitCode;

        // The first signal unwinds the job, which removes its unfinished files. A second one ends the process.
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !interruption.IsCancellationRequested;
            isTerminated = signal.Signal == PosixSignal.SIGTERM;
            interruption.Cancel();
        }
    }
}
