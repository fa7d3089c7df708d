using System.CommandLine;
using ReleaseActors.Input;
using ReleaseActors.Logging;
using ReleaseActors.Output;
using ReleaseActors.Output.Json;
using ReleaseActors.Pull;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

/// <summary><c>pull</c>: fetches a project's bugs from its tracker.</summary>
internal static class PullCommand
{
    public static Command Create(Terminal terminal)
    {
        var url = new Argument<string>("URL") { Description = "The project's address, as the browser shows it." };
        var output = SharedOptions.Valued(
            "--out", "FILE.csv", "The file to write. It is replaced only by a whole pull.");
        var tracker = SharedOptions.Valued("--tracker", Tracker.Names, "The tracker, where its host does not tell.");
        var query = SharedOptions.Valued(
            "--query", "TEXT", "JQL for Jira, a WIQL condition for Azure DevOps, or labels.");
        var json = SharedOptions.Json();
        output.Required = true;
        const string Description = "Fetch a project's bugs from Jira, GitHub, Gitea, GitLab or Azure DevOps. "
            + "The token comes from JIRA_API_TOKEN (with JIRA_EMAIL on Cloud), GH_TOKEN, GITEA_TOKEN, GITLAB_TOKEN "
            + "or AZURE_DEVOPS_EXT_PAT.";
        var command = new Command("pull", Description) { url, output, tracker, query, json };
        command.SetAction((parsed, _) =>
        {
            var source = Tracker.SourceOf(
                parsed.GetRequiredValue(url), parsed.GetValue(tracker), parsed.GetValue(query),
                    Environment.GetEnvironmentVariable);
            return Signals.RunAsync(stop =>
                RunAsync(terminal, source, parsed.GetRequiredValue(output), parsed.GetValue(json), stop));
        });
        return command.WithExamples(
            "pull https://github.com/OWNER/NAME --query bug --out bugs.csv",
            "pull https://SITE.atlassian.net/browse/KEY --query \"affectedVersion = 4.2\" --out bugs.csv",
            "pull https://git.example.com/GROUP/NAME --tracker gitlab --out bugs.csv");
    }

    private static async Task<int> RunAsync(
        Terminal terminal, BugSource source, string path, bool asJson, CancellationToken stop)
    {
        var bar = terminal.CanRedraw ? new ProgressBar(terminal.Error) : null;
        var (today, bugs) = (CalendarKeys.Today, 0L);
        using var client = new TrackerClient(source, TimeProvider.System, Waiting, stop);
        try
        {
            await OutputFile.WriteAsync(
                path, async file => bugs = await BugFile.WriteAsync(file, source, client, today, (done, total) =>
                    bar?.Draw(done, total)));
        }
        finally
        {
            bar?.Clear();
        }

        Warning[] warnings = client.HasToken ? []
            : [new(
                "no-token", $"{source.Token.Variable} is not set, so any bug that a visitor cannot see is missing.")];
        if (asJson)
        {
            JsonOutput.Print(terminal.Out, json =>
            {
                json.WriteString("file", path);
                json.WriteNumber("bugs", bugs);
                json.WriteString("pulled", $"{today:O}");
                json.Warnings(warnings);
            });
        }
        else
        {
            var said = $"Wrote {Phrase.Count(bugs, "issue")} to {path}, as of {today:O}: {source.What}.";
            var next = $"For a first plan, run:\n  release-actors init {ShellWord.Of(path)}";
            (path.StartsWith("/dev/", StringComparison.Ordinal) ? terminal.Error : terminal.Out)
                .WriteLine(Terminal.Plain($"{said}\n{next}"));
        }

        terminal.Warn(warnings);
        return ExitCode.Done;

        void Waiting(string why, TimeSpan wait)
        {
            bar?.Clear();
            terminal.Error.WriteLine($"{why}: trying again in {ProgressBar.Duration(wait)}.");
        }
    }
}
