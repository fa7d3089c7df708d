using System.Diagnostics;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Dashboard;

[Collection("real processes")]
public class LoadingTests
{
    [LinuxFact]
    public async Task AspNet_is_loaded_only_for_a_dashboard()
    {
        Assert.DoesNotContain("Microsoft.AspNetCore.Server", await MappedFilesAsync());
        Assert.Contains("Microsoft.AspNetCore.Server", await MappedFilesAsync("--dashboard", "127.0.0.1:0"));
    }

    /// <summary>Those of a coordinator that has started, and waits for workers.</summary>
    private static async Task<string> MappedFilesAsync(params string[] options)
    {
        using var scratch = new Scratch();
        var (plan, folder) = (scratch.Write("plan.toml", StudyPlans.Sobol), scratch.PathOf("study"));
        string[] run = ["study", "run", plan, "--out", folder, "--threads", "0", "--listen", "127.0.0.1:0"];
        using var process = Process.Start(Tool.AsProcess([.. run, .. options]))!;
        try
        {
            Assert.NotNull(await process.StandardError.ReadLineAsync());
            return await File.ReadAllTextAsync($"/proc/{process.Id}/maps");
        }
        finally
        {
            process.Kill();
            await process.WaitForExitAsync();
        }
    }
}
