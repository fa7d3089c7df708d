using System.Text.Json;
using ReleaseActors.Input.Rows;
using ReleaseActors.Tests.Input;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cli;

public sealed class CheckCommandTests : IDisposable
{
    private const string NoneOpen = "criteria.open = { open_at_most = 0 }\n";

    private static readonly string Example = Tool.Example("go-no-go.toml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_exit_status_is_the_verdict_and_last_week_is_what_was_said_then()
    {
        var run = await Tool.RunAsync("check", Example, "--by", "component", "--json");
        var then = await Tool.RunAsync("check", Example, "--to", "2025-06-23", "--json");
        var last = run.At("history").EnumerateArray().Last();
        Assert.Equal((4, "no-go", "2025-06-30", "2025-07-15"),
            (run.Exit, run.Text("verdict"), run.Text("as_of"), run.Text("ship")));
        Assert.Equal("2025-06-23", last.GetProperty("as_of").GetString());
        Assert.True(JsonElement.DeepEquals(then.At("criteria"), last.GetProperty("criteria")));
        var seen = run.At("groups").EnumerateObject()
            .Sum(group => run.Number("groups", group.Name, "criteria", "criticals", "seen"));
        Assert.Equal(run.Number("criteria", "criticals", "seen"), seen);
        Assert.Equal(0, (await Tool.RunAsync("check", Example, "--set", "check.confidence=0.5")).Exit);
    }

    [Theory]
    [InlineData("Issue key,Status,Created,Resolved,Fix Version/s", "A-{id},Done,{day},{day},", "A-{id},Open,{day},,")]
    [InlineData(
        "Issue ID,State,Created At (UTC),Closed At (UTC)", "{id},Closed,{day},{day} 10:00:00", "{id},Open,{day},")]
    [InlineData(
        "bug_id,bug_status,creation_ts,cf_last_resolved", "{id},VERIFIED,{day},{day}", "{id},REOPENED,{day},{day}")]
    [InlineData("ID,Title,Created Date,Resolved Date,Closed Date", "{id},x,{day},,{day}", "{id},x,{day},,")]
    [InlineData("#;Status;Erstellt;Abgeschlossen;Abgabedatum", "{id};Erledigt;{day};{day};", "{id};Neu;{day};;{day}")]
    [InlineData("Key,Created,Resolved,Due date", "A-{id},{day},{day},", "A-{id},{day},-,{day}")]
    [InlineData("Key,Status,Created", "A-{id},Won't Fix,{day}", "A-{id},Fix in progress,{day}")]
    public async Task Every_trackers_closings_are_read(string header, string closed, string open) =>
        Assert.Equal(2, (await CheckAsync(Export.Of(header, closed, open), NoneOpen))
            .Number("criteria", "open", "open"));

    [Theory]
    [InlineData("""{"number":{id},"createdAt":"{day}T09:00:00Z","milestone":{"closed_at":"{day}"},"closedAt":END}""")]
    [InlineData("""{"key":"A-{id}","fields":{"created":"{day}T09:00:00.000+0100","resolutiondate":END}}""")]
    public async Task And_so_are_those_of_their_json(string record)
    {
        var rows = Export.Rows(record.Replace("END", "\"{day}T10:00:00Z\""), record.Replace("END", "null"));
        Assert.Equal(2, (await CheckAsync($"[{string.Join(',', rows)}]", NoneOpen)).Number("criteria", "open", "open"));
    }

    [Fact]
    public async Task A_bug_is_open_as_of_a_day_if_it_was_resolved_later_or_is_from_before_testing()
    {
        const string Bugs =
            "Key,Created,Finito\nA-1,2025-01-01,\nA-2,2025-01-02,2025-01-03\nA-3,2025-03-03,2025-03-08\n";
        string[] options = ["--closed-column", "Finito", "--from", "2025-03-01", "--workdays", "mon-fri", "--to"];
        Assert.Equal(2, (await CheckAsync(Bugs, NoneOpen, [.. options, "2025-03-07"]))
            .Number("criteria", "open", "open"));
        Assert.Equal(1, (await CheckAsync(Bugs, NoneOpen, [.. options, "2025-03-08"]))
            .Number("criteria", "open", "open"));
    }

    [Theory]
    [InlineData("--ship", "2025-04-30")]
    [InlineData("--to", "2025-03-10")]
    public async Task A_status_alone_gives_only_todays_count(string option, string day)
    {
        var run = await CheckAsync(Export.Of("Key,Status,Created", "A-{id},Done,{day}"), NoneOpen, option, day);
        Assert.Equal(2, run.Exit);
        Assert.Contains("Export the column Resolved", run.Error);
    }

    [Theory]
    [InlineData("", "no exit criteria")]
    [InlineData("criteria.a = 3", "a named table")]
    [InlineData("criteria.a = { where = 'Priority=Major' }", "just one limit")]
    [InlineData("criteria.a = { open_at_most = 0, new_at_most = 1 }", "just one limit")]
    [InlineData("criteria.a = { open_at_mots = 0 }", "Did you mean open_at_most?")]
    [InlineData("criteria.a = { open_at_most = 0, within = 9 }", "does not go with")]
    [InlineData("criteria.a = { new_at_most = 1 }", "criteria.a.within: this key is missing")]
    [InlineData("criteria.a = { open_at_most = 0.5 }", "not a count")]
    [InlineData("criteria.a = { open_at_most = -1 }", "out of range")]
    [InlineData("criteria.a = { open_at_most = 0, confidence = 80 }", "such as 0.8")]
    [InlineData("criteria.a = { open_at_most = 0, where = 'Severity=High' }", "there is no column")]
    [InlineData("criteria.a = { open_at_most = 0, where = 'Priority=Mjaor' }", "Did you mean \"Major\"?")]
    [InlineData("criteria.a = { mtbf_at_least = 5, since = 2026-01-01 }", "not before the end")]
    [InlineData(NoneOpen + "data.where = 'Priority=Major,Blokcer'", "Did you mean \"Blocker\"?")]
    [InlineData(NoneOpen + "check.ship = 2025-03-10", "before the end of the data")]
    [InlineData(NoneOpen + "check.shipp = 2025-04-10", "Did you mean check.ship?")]
    [InlineData(NoneOpen + "chek.ship = 2025-04-10", "[check]")]
    public async Task Bad_criteria_are_refused_with_their_place(string keys, string cause)
    {
        var run = await CheckAsync(
            Export.Of("Key,Priority,Created,Resolved", "A-{id},Major,{day},", "A-{id},Blocker,{day},"), keys);
        Assert.Equal((2, ""), (run.Exit, run.Out));
        Assert.Contains(cause, run.Error);
        Assert.Contains("plan.toml", run.Error);
    }

    [Theory]
    [InlineData("blockers", "Blocker", true)]
    [InlineData("critical", "1 - Critical", true)]
    [InlineData("blocker", "severity::blocker", true)]
    [InlineData("p1", "P1 - Urgent", true)]
    [InlineData("show stopper", "Showstopper", true)]
    [InlineData("p0", "P1", false)]
    [InlineData("severity 1", "Severity 2", false)]
    [InlineData("major", "Minor", false)]
    [InlineData("highest", "High", false)]
    [InlineData("critical", "Non-critical", false)]
    [InlineData("blocke*", "Blocked", false)]
    public void A_slip_is_told_from_another_value(string written, string real, bool isSlip) =>
        Assert.Equal(isSlip, NearMiss.Is(written, real));

    [Fact]
    public async Task A_value_that_no_bug_has_is_warned_of_and_a_cut_export_is_never_a_go()
    {
        const string Keys = "criteria.open = { where = 'priority=Highest', open_at_most = 0 }";
        var rows = Export.Rows(
            """{"key":"A-{id}","fields":{"priority":"Low","created":"{day}","resolutiondate":null}}""");
        var whole = await CheckAsync($$"""{"total":12,"issues":[{{string.Join(',', rows)}}]}""", Keys);
        Assert.Equal(0, whole.Exit);
        Assert.Contains("unmatched-value", whole.WarningCodes);
        var cut = await CheckAsync($$"""{"total":90,"issues":[{{string.Join(',', rows)}}]}""", Keys);
        Assert.Equal((4, "partial-export"), (cut.Exit, cut.Text("barred_by")));
    }

    [Theory]
    [InlineData("time\n", 0)]
    [InlineData("time,severity\n10,minor\n30,critical\n90,minor\n", 1)]
    public async Task A_demonstration_may_have_no_failure_or_pick_its_own(string data, int failures)
    {
        var where = failures == 0 ? "" : ", where = 'severity=critical'";
        var run = await CheckAsync(data, $"data.end = 100\ncriteria.m = {{ mtbf_at_least = 50{where} }}");
        Assert.Equal((failures, failures == 0 ? 0 : 4), (run.Number("criteria", "m", "failures"), run.Exit));
    }

    [Fact]
    public async Task Names_stay_text_in_a_comment()
    {
        var data = Export.Of("Key,Team,Created,Resolved", "A-{id},<img src=x> @all #1 [a](http://b) `c`,{day},");
        var run = await Tool.RunAsync(
            "check", Plan(data, "criteria.'/close|' = { mtbf_at_least = 9 }"), "--by", "Team", "--markdown", "-");
        Assert.Contains(@"| &lt;img src=x&gt; @&#8203;all #&#8203;1 \[a\](http:&#8203;//b) \`c\` | no-go |", run.Out);
        Assert.DoesNotContain("\n/", run.Out);
        Assert.DoesNotContain("close|", run.Out);
    }

    [Fact]
    public async Task Inits_criteria_bar_a_go_until_they_are_changed_and_plan_still_runs_on_them()
    {
        var data = scratch.Write("bugs \"v2\".csv".Replace('"', OperatingSystem.IsWindows() ? '_' : '"'),
            File.ReadAllText(Tool.Example("made-up-bugs.csv")));
        var plan = scratch.PathOf("plan.toml");
        var init = await Tool.RunAsync("init", data, "--out", plan, "--ship", "2025-07-15");
        Assert.All(["\"Blocker\"", "\"Open\"", "\"Billing\"", "release-actors check"], text =>
            Assert.Contains(text, init.Out));
        Assert.Equal(0, (await Tool.RunAsync("plan", plan)).Exit);
        var first = await Tool.RunAsync("check", plan, "--set", "check.confidence=0.001");
        Assert.StartsWith(
            "NO-GO for Tue 15 July, as of Mon 30 June 2025: the criteria are still placeholders", first.Out);
        File.WriteAllText(plan, File.ReadAllText(plan).Replace("_at_most = ", "_at_most = 9"));
        Assert.Equal(0, (await Tool.RunAsync("check", plan)).Exit);
    }

    [Fact]
    public async Task Plan_says_how_many_are_open_and_that_releasing_now_would_leave_severe_ones()
    {
        const string Costs =
            "growth.model = 'calibrated'\ncost = { testing.rate = 900, field_fix = { each = 1, warranty = 9 } }";
        var data = File.ReadAllText(Tool.Example("made-up-bugs.csv")) + "DEMO-999,Blocker,Search,Open,2025-04-01,\n";
        var run = await Tool.RunAsync("plan", Plan(data, Costs), "--json");
        var open = data.Split('\n').Where(row => row.EndsWith(',')).ToList();
        Assert.Equal(open.Count, run.Number("open", "bugs"));
        Assert.Equal(
            open.Count(row => row.Contains("Blocker") || row.Contains("Critical")), run.Number("open", "severe"));
        Assert.Matches(@"^Release now.* But \d+ severe bugs? (is|are) still open", run.Text("message"));
    }

    private string Plan(string data, string keys)
    {
        scratch.Write("bugs.txt", data);
        return scratch.Write("plan.toml", $"data.file = 'bugs.txt'\n{keys}\n");
    }

    private Task<Run> CheckAsync(string data, string keys, params string[] options) =>
        Tool.RunAsync(["check", Plan(data, keys), "--json", .. options]);
}
