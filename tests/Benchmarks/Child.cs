using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Benchmarks;

/// <summary>What one run of another program took.</summary>
internal sealed record Child(string Output, double Seconds, double CpuSeconds, double PeakMegabytes)
{
    private const int AllChildren = -1, LinuxContinue = 18, LinuxStop = 19;

    /// <summary>Short enough that a machine's speed holds, and long enough that refilling its caches is free.</summary>
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(400);

    public static Child Run(string program, params string[] arguments)
    {
        using var running = new Running(program, arguments);
        return running.For(TimeSpan.MaxValue)!;
    }

    /// <summary>
    /// Runs two programs, each with the whole machine. On Linux they take short turns, so that both meet the same
    /// changes in a shared machine's speed.
    /// </summary>
    public static (Child One, Child Other) RunInTurns(string program, string[] ones, string[] others)
    {
        var turn = OperatingSystem.IsLinux() ? Turn : TimeSpan.MaxValue;
        using var first = new Running(program, ones);
        var one = first.For(turn);
        using var second = new Running(program, others);
        var other = second.For(turn);
        while (one is null || other is null)
        {
            one ??= first.For(turn);
            other ??= second.For(turn);
        }

        return (one, other);
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }

    /// <summary>Outside Windows, a process that has ended no longer tells its own time.</summary>
    private static double ChildrensCpu()
    {
        var usage = new long[32];
        if (OperatingSystem.IsWindows() || GetResourceUsage(AllChildren, usage) != 0)
        {
            return 0;
        }

        var (seconds, microseconds) = (usage[0] + usage[2], (int)usage[1] + (int)usage[3]);
        return seconds + microseconds / 1e6;
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetResourceUsage(int who, [Out] long[] usage);

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int process, int signal);

    private sealed class Running : IDisposable
    {
        private readonly Stopwatch clock = Stopwatch.StartNew();
        private readonly Process process;
        private readonly Task<string> output, error;
        private readonly string command;
        private double cpuBefore = ChildrensCpu();
        private long peak;

        public Running(string program, string[] arguments)
        {
            command = $"{program} {string.Join(' ', arguments)}";
            var start = new ProcessStartInfo(program, arguments);
            start.RedirectStandardOutput = start.RedirectStandardError = true;
            process = Process.Start(start)!;
            (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        }

        /// <summary>Null if it has not ended by then, in which case it is paused.</summary>
        public Child? For(TimeSpan turn)
        {
            if (!clock.IsRunning)
            {
                cpuBefore = ChildrensCpu();
                clock.Start();
                _ = Signal(process.Id, LinuxContinue);
            }

            for (var began = clock.Elapsed; !process.WaitForExit(100); peak = Math.Max(peak, PeakOf(process)))
            {
                if (clock.Elapsed - began >= turn && TryPause())
                {
                    return null;
                }
            }

            var cpu = OperatingSystem.IsWindows() ? process.TotalProcessorTime.TotalSeconds : ChildrensCpu();
            return process.ExitCode == 0
                ? new(output.Result, clock.Elapsed.TotalSeconds, cpu - cpuBefore, peak / 1e6)
                : throw new InvalidOperationException($"{command} failed:\n{error.Result}");
        }

        public void Dispose()
        {
            process.Kill();
            process.Dispose();
        }

        /// <summary>One that is already ending goes on, and must not end in the other's turn.</summary>
        private bool TryPause()
        {
            _ = Signal(process.Id, LinuxStop);
            if (process.WaitForExit(100))
            {
                return false;
            }

            clock.Stop();
            return true;
        }
    }
}
