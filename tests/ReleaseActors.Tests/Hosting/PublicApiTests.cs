using PublicApiGenerator;
using ReleaseActors.Hosting;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Hosting;

public class PublicApiTests
{
    /// <summary>Released lines may be added to, never changed. Run with UPDATE_API=1 to accept additions.</summary>
    [Fact]
    public void The_public_api_is_the_snapshot()
    {
        var snapshot = Path.Combine(Tool.Root, "tests", "ReleaseActors.Tests", "Hosting", "PublicApi.txt");
        var written = typeof(ReleaseStudies).Assembly.GeneratePublicApi(new()
        {
            IncludeAssemblyAttributes = false,
            ExcludeAttributes = ["System.Runtime.CompilerServices.AsyncIteratorStateMachineAttribute"],
        });
        var api = written.ReplaceLineEndings("\n").TrimEnd() + "\n";
        if (Environment.GetEnvironmentVariable("UPDATE_API") == "1")
        {
            File.WriteAllText(snapshot, api);
        }

        Assert.Equal(File.ReadAllText(snapshot), api);
    }
}
