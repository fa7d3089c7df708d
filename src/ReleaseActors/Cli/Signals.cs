using System.Runtime.InteropServices;
using static System.Runtime.InteropServices.PosixSignal;

namespace ReleaseActors.Cli;

/// <summary>
/// Turns Ctrl-C, SIGTERM or the closing of the terminal into a request to stop in good order. A second Ctrl-C or
/// SIGTERM ends the process at once.
/// </summary>
internal static class Signals
{
    /// <summary>Windows gives a program five seconds after its window is closed.</summary>
    private static readonly TimeSpan WindowsGrace = TimeSpan.FromSeconds(4.5);

    private static volatile bool stopsInGoodOrder;

    /// <summary>
    /// The system drops a signal that would end a container's first process, so that one must end itself. Elsewhere
    /// this does nothing. The handlers last until they are disposed of.
    /// </summary>
    public static PosixSignalRegistration[] HeedAsFirstProcess()
    {
        PosixSignal[] signals = Environment.ProcessId == 1 ? [SIGINT, SIGTERM, SIGHUP] : [];
        return Array.ConvertAll(
            signals, signal => PosixSignalRegistration.Create(signal, _ => EndUnless(stopsInGoodOrder)));
    }

    public static async Task<int> RunAsync(Func<CancellationToken, Task<int>> command)
    {
        using var stop = new CancellationTokenSource();
        var stopped = new TaskCompletionSource();
        using var interrupt = PosixSignalRegistration.Create(SIGINT, Stop);
        using var terminate = PosixSignalRegistration.Create(SIGTERM, Stop);
        using var hangUp = PosixSignalRegistration.Create(SIGHUP, Stop);
        stopsInGoodOrder = true;
        try
        {
            return await command(stop.Token);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        finally
        {
            stopped.SetResult();
        }

        void Stop(PosixSignalContext signal)
        {
            // A terminal that closes may say so twice: once through the system, and once through its shell.
            signal.Cancel = signal.Signal == SIGHUP || !stop.IsCancellationRequested;
            EndUnless(signal.Cancel);
            stop.Cancel();

            // Except after Ctrl-C, Windows ends the process as soon as this returns.
            if (OperatingSystem.IsWindows() && signal.Signal != SIGINT)
            {
                stopped.Task.Wait(WindowsGrace, CancellationToken.None);
            }
        }
    }

    private static void EndUnless(bool isHandled)
    {
        if (!isHandled && Environment.ProcessId == 1)
        {
            Environment.Exit(ExitCode.Interrupted);
        }
    }
}
