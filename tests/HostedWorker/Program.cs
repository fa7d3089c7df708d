// A program that has only the library's public API. It joins the cluster at its first argument, with those of its own
// formulas that the others name, and logs to standard error.
using Akka.Cluster.Hosting;
using Akka.Hosting;
using Akka.Remote.Hosting;
using HostedWorker;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ReleaseActors.Hosting;

var options = new ReleaseStudyOptions { Threads = 1 };
if (args.Contains("penalty"))
{
    options.Costs.Add(new Penalty());
}

if (args.Contains("hyperbola"))
{
    options.Curves.Add(new Hyperbola());
}

var builder = Host.CreateEmptyApplicationBuilder(new());
builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
builder.Services.AddAkka("planning", akka => akka
    .ConfigureLoggers(loggers => loggers.ClearLoggers().AddLoggerFactory())
    .WithRemoting("127.0.0.1", 0)
    .WithClustering(new ClusterOptions { SeedNodes = [args[0]] })
    .WithReleaseStudies(options));
await builder.Build().RunAsync();
