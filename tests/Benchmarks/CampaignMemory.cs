using System.Diagnostics;

namespace Benchmarks;

/// <summary>The peak memory of a coordinator and a worker that stays, early and late in a long campaign.</summary>
internal static class CampaignMemory
{
    private const int Studies = 100, Early = 20;

    public static void Run(string plan, string tool, string scratch)
    {
        var plans = Directory.CreateDirectory(Path.Combine(scratch, "plans")).FullName;

        // One more is still running at the last reading.
        for (var study = 0; study <= Studies; study++)
        {
            File.Copy(plan, Path.Combine(plans, $"{study:000}.toml"));
        }

        string[] run = ["study", "run", plans, "--out", plans, "--set", "study.samples=8192"];
        using var coordinator = new ToolProcess(tool, [.. run, "--threads", "0", "--listen", "127.0.0.1:0"]);
        var address = coordinator.Next("listening").GetProperty("Address").GetString()!;
        string[] work = ["worker", "--join", address, "--threads", "2", "--stay"];
        using var worker = new ToolProcess(tool, work, isRead: false);
        var peaks = Enumerable.Range(0, Studies)
            .Select(_ => coordinator.Next("finished"))
            .Select(_ => new[] { PeakOf(coordinator.Process), PeakOf(worker.Process) })
            .ToList();
        foreach (var (place, name) in new[] { "coordinator", "worker" }.Index())
        {
            var (early, last) = (peaks[Early - 1][place], peaks[^1][place]);
            var against = $"{last / early:F2}× the {early:F0} MB at {Early}";
            Table.Row($"{name}, {Studies} studies", $"{last:F0} MB", against);
        }
    }

    private static double PeakOf(Process process)
    {
        process.Refresh();
        return process.PeakWorkingSet64 / 1e6;
    }
}
