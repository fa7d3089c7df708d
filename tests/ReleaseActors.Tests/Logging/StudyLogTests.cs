using System.Text.Json;
using ReleaseActors.Logging;
using ReleaseActors.Terminals;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Logging;

public class StudyLogTests
{
    private static readonly Terminal Nowhere = new(TextWriter.Null, TextWriter.Null, () => Stream.Null);

    [Fact]
    public async Task A_run_logs_its_start_its_worker_and_its_end_each_with_the_study_and_the_node()
    {
        using var scratch = new Scratch();
        var (plan, file) = (scratch.Write("plan.toml", StudyPlans.Sobol), scratch.PathOf("log.jsonl"));
        var run = await Tool.RunAsync("study", "run", plan, "--out", scratch.PathOf("nightly"), "--log-file", file);
        foreach (var lines in new[] { await File.ReadAllLinesAsync(file), run.Error.Split('\n') })
        {
            var events = lines.Where(line => line.StartsWith('{')).Select(line => JsonElement.Parse(line)).ToList();
            IEnumerable<string?> Every(string name) => events.Select(entry => entry.GetProperty(name).GetString());
            Assert.Equal(["started", "worker-joined", "finished"], Every("Event").Where(kind => kind != "progress"));
            Assert.Equal(["nightly"], Every("Study").Distinct());
            Assert.Equal([Environment.MachineName], Every("Node").Distinct());
        }
    }

    [Fact]
    public async Task A_storm_of_events_is_thinned()
    {
        using var error = new StringWriter();
        await using var log = new StudyLog(Nowhere with { Error = error }, new(), "node");
        for (var i = 0; i < 10_000; i++)
        {
            log.RangeLeasedAgain(new(i, i + 1), "a storm");
        }

        Assert.InRange(error.ToString().Count(letter => letter == '\n'), 20, 1000);
    }

    [Fact]
    public async Task A_screen_gets_plain_lines_in_which_a_name_cannot_steer_it()
    {
        using var error = new StringWriter();
        await using var log = new StudyLog(Nowhere with { Error = error, CanRedraw = true }, new(), "node");
        log.WorkerJoined("\e[2Jevil", 2);
        Assert.EndsWith(" Worker \uFFFD[2Jevil joined (threads: 2)\n", error.ToString());
    }
}
