using System.Text.Json;
using MathNet.Numerics.Distributions;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

/// <summary><c>--confidence</c>, a demonstration in <c>fit</c>, and the usual names of models.</summary>
public sealed class ConfidenceOptionTests : IDisposable
{
    private static readonly string Misra = Tool.Example("misra.csv");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("", 0, 0.9, true)]
    [InlineData("100\n900\n", 2, 0.8, false)]
    public async Task Fit_demonstrates_by_the_chi_squared_bound(string times, int failures, double level, bool isMet)
    {
        var file = scratch.Write("times.csv", "time\n" + times);
        var run = await Tool.RunAsync(
            "fit", file, "--end", "3000", "--target-mtbf", "1000", "--confidence", $"{level}", "--json");
        var bound = 2 * 3000 / ChiSquared.InvCDF(2 * failures + 2, level);
        Assert.Equal(bound, run.Number("demonstration", "lower_bound"), 1e-3);
        Assert.Equal((0, isMet), (run.Exit, run.At("demonstration", "met").GetBoolean()));
    }

    [Fact]
    public async Task A_demonstration_counts_only_what_came_since_it_began()
    {
        var file = scratch.Write("times.csv", "time\n100\n900\n");
        var run = await Tool.RunAsync("fit", file, "--end", "4000", "--target-mtbf", "1000", "--since", "1000");
        Assert.StartsWith("An MTBF of 1,000 time units is demonstrated: 0 failures in 3,000", run.Out);
        Assert.Contains("--target-mtbf", (await Tool.RunAsync("fit", file, "--since", "500")).Error);
    }

    [Fact]
    public async Task A_profile_interval_ends_where_the_likelihood_has_fallen_by_the_levels_quantile()
    {
        var run = await Tool.RunAsync("fit", Misra, "--model", "goel-okumoto", "--confidence", "80%", "--json");
        var fit = run.At("fits")[0];
        var counts = File.ReadLines(Misra).Skip(1).Select(line => double.Parse(line.Split(',')[1])).ToList();
        double Profile(double b) => counts.Select((count, i) =>
            count * Math.Log((Math.Exp(-b * i) - Math.Exp(-b * (i + 1))) / (1 - Math.Exp(-b * counts.Count)))).Sum();
        var top = Profile(fit.GetProperty("parameters").GetProperty("b").GetDouble());
        Assert.All(
            Pair(fit.GetProperty("intervals").GetProperty("b")),
            end => Assert.Equal(ChiSquared.InvCDF(1, 0.8), 2 * (top - Profile(end)), 0.01));
    }

    [Theory]
    [InlineData("calibrated", "cost_interval")]
    [InlineData("calibrated", "mean_time_between_failures", "now_interval")]
    [InlineData("goel-okumoto", "range", "release_time")]
    public async Task A_lower_level_narrows_a_plans_ranges_and_leaves_its_answer(string model, params string[] path)
    {
        string[] plan = ["plan", Tool.Example("release.toml"), "--set", $"growth.model={model}"];
        var usual = await Tool.RunAsync([.. plan, "--json"]);
        var narrow = await Tool.RunAsync([.. plan, "--confidence", "0.6", "--json"]);
        var (outer, inner) = (Pair(usual.At(path)), Pair(narrow.At(path)));
        Assert.True(outer[0] <= inner[0] && inner[1] < outer[1]);
        Assert.Equal(usual.Number("release_time"), narrow.Number("release_time"));
        Assert.DoesNotMatch("9[05]% (range|sure)", (await Tool.RunAsync([.. plan, "--confidence", "0.6"])).Out);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("0.05")]
    [InlineData("high")]
    public async Task A_level_that_cannot_be_given_is_refused(string level)
    {
        var run = await Tool.RunAsync("fit", Misra, "--confidence", level);
        Assert.Equal(2, run.Exit);
        Assert.Contains("from 0.5 to 0.99", run.Error);
    }

    [Theory]
    [InlineData("crow-amsaa", "power-law")]
    [InlineData("Musa Basic", "goel-okumoto")]
    [InlineData("DSS", "delayed-s-shaped")]
    public async Task A_model_is_known_by_its_usual_names(string alias, string name)
    {
        var fit = await Tool.RunAsync("fit", Misra, "--model", alias, "--json");
        var plan = await Tool.RunAsync(
            "plan", Tool.Example("release.toml"), "--set", $"growth.model={alias}", "--json");
        Assert.Equal(name, fit.At("fits")[0].GetProperty("model").GetString());
        Assert.Equal(name, plan.Text("growth", "model"));
    }

    private static double[] Pair(JsonElement pair) => [.. pair.EnumerateArray().Select(end => end.GetDouble())];
}
