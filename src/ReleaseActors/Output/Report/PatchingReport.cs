using ReleaseActors.Input;
using ReleaseActors.Output.Charts;
using ReleaseActors.Output.Text;
using ReleaseModels;
using ReleaseModels.Patching;

namespace ReleaseActors.Output.Report;

/// <summary>The report of a patching plan: the recommendation, and Roy's scenarios on a timeline.</summary>
internal sealed class PatchingReport(PatchingPlan plan, PatchingOutcome outcome, LoadedPlan loaded)
{
    private const int CurveSteps = 200;

    private readonly Schedule best = outcome.Recommended;

    private readonly (string Name, Schedule Schedule)[] schedules =
    [
        ("Recommended", outcome.Recommended),
        ("A: start testing at any time", outcome.Free),
        ("B: start as early as you can", outcome.EarliestStart),
        ("C: start after development", outcome.AfterDevelopment),
        ("D: as C, and stop at release", outcome.NoPatching),
    ];

    private bool Patches => best.TestEnd > best.ReleaseTime;

    private Axis Time => Axis.OfTime(0, 1.04 * schedules.Max(row => row.Schedule.TestEnd), null);

    public void Write(string path)
    {
        string[] head = ["", "test from", "release", "test until", "faults left", "cost", "difference"];
        string[] premises =
        [
            "Development brings faults in at the plan's rate. Testers, and after the release users, "
                + "each find a fixed share of those left in each unit of time (Roy and Bagchi, 2004).",
            "The rates and costs are taken as exact. A study shows how far the dates move with them.",
        ];
        Page.Write(path, "Release and patching plan", loaded.Settings.Source, Headline(),
        [
            Cards(),
            Page.Alert(loaded.Warnings),
            Page.Section(
                "The scenarios",
                Timeline(),
                Page.Table("lrrrrrr", [head, .. schedules.Select(Row)]),
                Page.List(PatchingText.Savings(plan, outcome))),
            Page.Section("Faults in the software", Faults()),
            Page.Assumptions(loaded.Settings, premises),
            Page.Warnings(loaded.Warnings),
        ]);
    }

    private string Headline()
    {
        var end = Patches ? $"go on patching until {Figure.Of(best.TestEnd)}" : "stop testing then";
        return $"Start testing at {Figure.Of(best.TestStart)}, release at {Figure.Of(best.ReleaseTime)}, and {end}.";
    }

    private Html Cards()
    {
        var faultsAtRelease = PatchingPlanner.FaultsAt(plan, best, best.ReleaseTime);
        var unpatchedCost = outcome.NoPatching.ExpectedCost;
        return Page.Cards(
        [
            ("Start testing", Figure.Of(best.TestStart), $"development ends at {Figure.Of(plan.DevelopmentEnd)}"),
            ("Release", Figure.Of(best.ReleaseTime), $"with {Figure.Of(faultsAtRelease, 3)} faults left"),
            ("Stop testing", Figure.Of(best.TestEnd), $"with {Figure.Of(best.FaultsLeft, 3)} faults left"),
            ("Expected cost", Figure.Of(best.ExpectedCost), $"scenario D costs {Figure.Of(unpatchedCost)}"),
        ]);
    }

    private string[] Row((string Name, Schedule Schedule) row)
    {
        var more = row.Schedule.ExpectedCost - best.ExpectedCost;
        var isSame = Math.Abs(more) <= PatchingText.Negligible * best.ExpectedCost;
        var sign = more > 0 ? "+" : "";
        return [.. PatchingText.RowOf(row.Name, row.Schedule), isSame ? "" : sign + Figure.Of(more, 3)];
    }

    private Html Timeline()
    {
        var bars = new Bars(Time);
        foreach (var (name, schedule) in schedules)
        {
            bars.Row(
                name,
                $"costs {Figure.Of(schedule.ExpectedCost)}",
                bars.Bar(0, plan.DevelopmentEnd, "quiet upper"),
                bars.Bar(schedule.TestStart, schedule.ReleaseTime, "c0 lower"),
                bars.Bar(schedule.ReleaseTime, schedule.TestEnd, "c1 lower"),
                bars.Mark(schedule.ReleaseTime, "mark"));
        }

        return bars.Draw(
            Plot.Key("quiet", "development"),
            Plot.Key("c0", "testing"),
            Plot.Key("mark", "release"),
            Plot.Key("c1", "testing and patching after release"));
    }

    private Html Faults()
    {
        // Scenarios that come to the same schedule share a line, or one would hide the other.
        var lines = schedules
            .GroupBy(row => string.Join(' ', PatchingText.RowOf("", row.Schedule)))
            .Select(same => (Name: string.Join(", and ", same.Select(row => row.Name)),
                Points: FaultsOverTime(same.First().Schedule)))
            .ToList();
        var faults = lines.SelectMany(line => line.Points).Select(point => point.Faults);
        var plot = new Plot(Time, Axis.Around([0, .. faults], "Faults left"));

        // The recommendation is drawn last, on top of the others.
        foreach (var (place, line) in lines.Index().Skip(1).Append((0, lines[0])))
        {
            plot.Line(line.Points, place == 0 ? "ink" : $"thin c{place + 1}", line.Name);
        }

        plot.Rule(best.ReleaseTime, "release", "ink");
        return plot.Draw("The faults left against time, in each scenario, until its testing ends", "tall");
    }

    private List<(double Time, double Faults)> FaultsOverTime(Schedule schedule)
    {
        var grid = Enumerable.Range(0, CurveSteps + 1).Select(step => schedule.TestEnd * step / CurveSteps);
        double[] milestones = [schedule.TestStart, plan.DevelopmentEnd, schedule.ReleaseTime];
        var times = grid.Concat(milestones).Order();
        return [.. times.Select(time => (time, PatchingPlanner.FaultsAt(plan, schedule, time)))];
    }
}
