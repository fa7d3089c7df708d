using ReleaseActors.Cli;

return await CommandLine.RunAsync(args, Terminal.OfProcess());
