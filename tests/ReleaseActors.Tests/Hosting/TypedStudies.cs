using HostedWorker;
using ReleaseActors.Hosting;
using ReleaseActors.Tests.Support;
using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Planning;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Hosting;

internal static class TypedStudies
{
    /// <summary>So many samples that the study is unfinished whenever a test looks.</summary>
    public const long Endless = 100_000_000;

    public static Plan Basic { get; } = new(
        new FailureProcess(GrowthCurve.Of("goel-okumoto", 142.32, 0.1246)),
        [new TestingCost(700), new TestFixCost(FixCost.Each(60)), new FieldFixCost(FixCost.Each(3600))]);

    /// <summary>For a node that has all that <see cref="Custom"/> needs.</summary>
    public static ReleaseStudyOptions WithFormulas =>
        new() { Threads = 1, Costs = { new Penalty() }, Curves = { new Hyperbola() } };

    /// <summary><see cref="StudyPlans.Sobol"/>, with its few error rows.</summary>
    public static ReleaseStudy BuiltIn(long samples = 256) => new(Basic, StudyDesign.Sobol(
        samples, StudyInput.Uniform("growth.a", 120, 170), StudyInput.Normal("growth.b", 0.12, 0.06)));

    /// <summary>It has a cost term and a curve of its own.</summary>
    public static ReleaseStudy Custom(long samples = 256, double? tolerance = null, bool decides = false)
    {
        var plan = new Plan(
            new FailureProcess(GrowthCurve.Of(new Hyperbola(), 140, 4)),
            [.. Basic.Costs, CostTerm.Of(new Penalty(), 50, 30)]);
        var design = StudyDesign.Sobol(
            samples, StudyInput.Uniform("growth.half", 2, 6), StudyInput.Pert("cost.penalty.due", 20, 30, 45));
        return new(plan, design with { Tolerance = tolerance, Decides = decides });
    }

    /// <summary>Every bit of each point, in a form that shows where two differ.</summary>
    public static List<string> Rows(IEnumerable<StudyPoint> points) =>
    [
        .. points.Select(point => string.Join(
            ' ', [point.Index, point.Status, point.Message, .. point.Inputs, .. point.Results])),
    ];

    public static async Task<byte[]> ExportAsync(string folder)
    {
        var run = await Tool.RunAsync("study", "export", folder, folder + ".csv");
        Assert.True(run.Exit == 0, run.Error);
        return await File.ReadAllBytesAsync(folder + ".csv");
    }
}
