using System.Text.Json;
using ReleaseActors.Dashboard;
using ReleaseActors.Tests.Support;
using ReleaseModels.Data;

namespace ReleaseActors.Tests.Dashboard;

public class FramesTests
{
    private const string Drawn = """
        samples = 64
        [study.vary]
        "growth.a" = { uniform = [140, 141] }
        "cost.testing.rate" = { uniform = [350, 1400] }
        """;

    private const string Listed = """
        [study.vary]
        "growth.a" = { values = [142.32, 143] }
        "cost.testing.rate" = { values = [700, 350] }
        """;

    /// <summary>
    /// The best time is ln(a·b·3540 / rate) / b, so halving the rate adds ln 2 / b = 5.56, and a hardly matters.
    /// </summary>
    [Theory]
    [InlineData("sobol", Drawn, "cost.testing.rate", 1, 0.1)]
    [InlineData("latin-hypercube", Drawn, "cost.testing.rate", -1, 0.01)]
    [InlineData("morris", Drawn, "cost.testing.rate", 11.1, 1.5)]
    [InlineData("grid", Listed, "cost.testing.rate", 5.563, 0.001)]
    [InlineData("one-at-a-time", Listed, "cost.testing.rate", 5.563, 0.001)]
    [InlineData("paired", Listed, "143, 350", 0.155, 0.001)]
    public void Every_design_puts_what_moves_the_time_most_first(
        string design, string vary, string label, double reach, double tolerance)
    {
        var bar = TimeOf(Solve($"design = \"{design}\"\n{vary}")).GetProperty("drivers").GetProperty("bars")[0];
        Assert.Equal(label, bar.GetProperty("label").GetString());
        Assert.Equal(reach, bar.GetProperty("span")[1].GetDouble(), tolerance);
    }

    [Fact]
    public void A_deciding_study_leads_with_its_decision_or_with_no_date()
    {
        var study = Solve($"design = \"latin-hypercube\"\ndecide = true\n{Drawn}");
        var (status, decision) = (study.Snapshot.Status, study.Snapshot.Status.Summary.Decision!);
        Assert.Equal(
            decision.ReleaseTime.Value, double.Parse(TimeOf(study).GetProperty("headline").GetString()!), 0.01);

        var tooEarly = status.Summary with { Decision = decision with { Status = "too-early" } };
        var early = study with { Snapshot = study.Snapshot with { Status = status with { Summary = tooEarly } } };
        Assert.Equal("", TimeOf(early).GetProperty("headline").GetString());
    }

    [Fact]
    public void Ticks_stand_where_their_values_do()
    {
        var study = Solve($"design = \"latin-hypercube\"\n{Drawn}");
        var bins = study.Snapshot.Status.Summary.Outputs[0].Histogram!;
        var ticks = TimeOf(study).GetProperty("histogram").GetProperty("ticks").EnumerateArray().ToList();
        Assert.InRange(ticks.Count, 2, 5);
        Assert.All(ticks, tick =>
        {
            var value = bins.From + (tick.GetProperty("at").GetDouble() * (bins.To - bins.From));
            Assert.Equal(double.Parse(tick.GetProperty("label").GetString()!), value, 1e-9);
        });
    }

    [Fact]
    public void A_time_that_does_not_vary_is_given_as_a_date_and_not_charted()
    {
        var study = Solve($"design = \"sobol\"\n{Drawn}\n[goal]\nlatest = 2");
        var history = new History(null!, new(new(2026, 1, 1), Period.Week), "week");
        var time = TimeOf(study with { Definition = study.Definition with { History = history } });
        Assert.Equal("2026-01-14", time.GetProperty("headline").GetString());
        Assert.Equal("at every point with an answer (week 2)", time.GetProperty("spread").GetString());
        Assert.Equal(JsonValueKind.Null, time.GetProperty("histogram").ValueKind);
    }

    [Fact]
    public void A_study_with_no_answers_shows_no_time()
    {
        const string Impossible = "[reliability]\nmission = 1\n[goal]\nlatest = 2\nmin_reliability = 0.99";
        var time = TimeOf(Solve($"design = \"sobol\"\n{Drawn}\n{Impossible}"));
        Assert.Equal("", time.GetProperty("headline").GetString());
        Assert.Equal("No point has an answer.", time.GetProperty("noChart").GetString());
    }

    [Fact]
    public void A_study_that_lacks_one_point_is_not_at_100_percent()
    {
        var running = SolvedStudy.Sobol.Running();
        var nearlyDone = running with { Status = running.Status with { Points = new(999_999, 0, 0) } };
        var frame = new Frames(SolvedStudy.Sobol.Definition).Next(nearlyDone, isLast: false);
        Assert.Equal("99.9%", SolvedStudy.Parse(frame).GetProperty("progress").GetProperty("percent").GetString());
    }

    [Fact]
    public void A_run_that_ends_while_still_running_has_failed()
    {
        var cutShort = SolvedStudy.Sobol with { Snapshot = SolvedStudy.Sobol.Running() };
        Assert.Equal("failed", cutShort.Frame().GetProperty("state").GetString());
    }

    [Fact]
    public void A_frame_stays_small_however_long_the_run()
    {
        var (frames, running) = (new Frames(SolvedStudy.Sobol.Definition), SolvedStudy.Sobol.Running(10_000_000));
        var status = running.Status;
        var sizes = Enumerable.Range(1, 1000)
            .Select(step => new ReleaseModels.Studies.Summaries.Tally(10_000 * step, 0, 0))
            .Select(points => status with { Points = points, Summary = status.Summary with { Points = points } })
            .Select(now => frames.Next(running with { Status = now }, isLast: false).Length)
            .ToList();
        Assert.InRange(sizes.Max(), sizes[0], sizes[0] + 1000);
    }

    [Fact]
    public void A_frame_does_not_grow_with_more_keys_workers_events_or_letters()
    {
        static int Size(int count, int letters)
        {
            var crowded = SolvedStudy.Sobol.Crowded(count, new('x', letters));
            return new Frames(SolvedStudy.Sobol.Definition).Next(crowded, isLast: false).Length;
        }

        Assert.InRange(Size(400, 1000) - Size(200, 500), 0, 50);
    }

    [Fact]
    public void A_trail_keeps_the_first_and_the_latest_and_is_even_between()
    {
        var trail = new ThinnedHistory<int>();
        for (var latest = 0; latest < 1000; latest++)
        {
            trail.Add(latest);
            var items = trail.Items.ToList();
            Assert.Equal((0, latest), (items[0], items[^1]));
            const int Capacity = ThinnedHistory<int>.Capacity;
            Assert.InRange(items.Count, Math.Min(latest + 1, Capacity / 2), Capacity);
            Assert.Equal(items.SkipLast(1), items.SkipLast(1).Select((_, place) => place * items[1]));
        }
    }

    private static SolvedStudy Solve(string study) => SolvedStudy.Of($"{StudyPlans.Basic}[study]\n{study}");

    private static JsonElement TimeOf(SolvedStudy study) => study.Frame().GetProperty("results")[0];
}
