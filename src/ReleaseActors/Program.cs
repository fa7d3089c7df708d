using ReleaseActors.Cli;
using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;

if (args is ["plan", ..] or ["study", "run" or "resume", ..])
{
    _ = Task.Run(Node.WarmUp);
}

var handlers = Signals.HeedAsFirstProcess();
var exit = await CommandLine.RunAsync(args, Terminal.OfProcess());
GC.KeepAlive(handlers);
return exit;
