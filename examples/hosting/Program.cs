// Which assumption moves the release date most? Stop it with Ctrl-C, and the next run goes on from there.
using Akka.Actor;
using Akka.Hosting;
using HostingExample;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ReleaseActors.Hosting;
using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Planning;
using ReleaseModels.Studies;

var builder = Host.CreateApplicationBuilder(args);
builder.Logging.SetMinimumLevel(LogLevel.Warning);
builder.Services.AddAkka("planning", akka => akka
    .ConfigureLoggers(loggers => loggers.ClearLoggers().AddLoggerFactory())
    .WithReleaseStudies());
using var host = builder.Build();
await host.StartAsync();

var plan = new Plan(
    new FailureProcess(GrowthCurve.Of("goel-okumoto", 140, 0.12)),
    [new TestingCost(700), new FieldFixCost(FixCost.Each(3600)), CostTerm.Of(new Penalty(), 50, 30)]);
var design = StudyDesign.Sobol(
    4096,
    StudyInput.Uniform("growth.a", 120, 170),
    StudyInput.Uniform("growth.b", 0.08, 0.16),
    StudyInput.Pert("cost.penalty.due", 20, 30, 45));

var studies = ReleaseStudies.For(host.Services.GetRequiredService<ActorSystem>());
await studies.StartAsync("results", new ReleaseStudy(plan, design));
await foreach (var progress in studies.WatchAsync("results"))
{
    Console.WriteLine(progress);
    if (progress is { IsComplete: true, Outcome.ReleaseTime: var time })
    {
        Console.WriteLine($"The best release time is {time.Mean:F1} on average. Sobol's total indices:");
        foreach (var (key, index) in time.Total)
        {
            Console.WriteLine($"{key,-18}{index.Value:F2}");
        }
    }
}

await host.StopAsync();
