using ReleaseModels.Planning;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Deciding;

/// <summary>
/// Places a deciding study's dates from a pilot: closely where the points' own best dates gather, thinly out to well
/// past them, and on both sides of each kink, so that the mean cost can be interpolated between them.
/// </summary>
internal sealed class DatePlacer
{
    /// <summary>How many kinks get dates of their own.</summary>
    public const int MostKinks = 6;

    /// <summary>A program's own term may jump at each of many, such as every week.</summary>
    private const int MostCustomKinks = 24;

    // How many dates go at quantiles of the best dates, evenly through their range, and past it.
    private const int AtQuantiles = 10, Through = 18, Past = 6;

    /// <summary>How often the gap in which a limit on risk is met is halved.</summary>
    private const int Halvings = 6;

    /// <summary>Dates are this far apart at least, as a share of the wait for them.</summary>
    private const double LeastGap = 0.002;

    /// <summary>A kink that fewer of the points share than this is smoothed out in their mean.</summary>
    private const double SharedKink = 0.05;

    /// <summary>Far enough before a kink to be on its other side, whatever the rounding.</summary>
    private const double JustBefore = 1 - 1e-7;

    private readonly List<Plan> plans;
    private readonly TimeGrid grid;
    private readonly double earliest, latest;
    private readonly List<double> dates = [];

    private DatePlacer(List<Plan> plans)
    {
        var goal = plans[0].Goal;
        (this.plans, grid) = (plans, new(goal.Step ?? 0));
        earliest = grid.AtOrAfter(plans.Max(Earliest));
        var last = goal.Latest ?? plans.Max(plan => new CostModel(plan).LifeCycle);
        latest = double.IsFinite(last) ? grid.AtOrBefore(last) : last;
    }

    private bool IsCustom => new CostModel(plans[0]).IsCustom;

    public static CandidateDates For(Study study)
    {
        var pilot = new Pilot(((SampledDesign)study.Design).Inputs);
        var plans = Batch.Plans(new(pilot, study.Variants, study.BootstrapSeed), new(0, pilot.Count));
        List<Plan> typical = [.. plans.Take(Pilot.Typical).OfType<Plan>()];
        List<Plan> extreme = [.. plans.Skip(Pilot.Typical).OfType<Plan>()];
        return typical.Count + extreme.Count == 0
            ? new([], EndAtLimit: false)
            : new DatePlacer([.. typical, .. extreme]).Place(typical.Count > 0 ? typical : extreme, extreme);
    }

    private static double Earliest(Plan plan) =>
        Max(plan.Goal.Earliest, Max(plan.Observed?.End ?? 0, new CostModel(plan).ToolsStart));

    /// <summary>Its best time under its limits, then its cheapest without them, as far as it has either.</summary>
    private static IEnumerable<double> BestTimes(Plan plan)
    {
        var free = new Goal { Earliest = plan.Goal.Earliest, Latest = plan.Goal.Latest, Step = plan.Goal.Step };
        var goals = ((Goal[])[plan.Goal, free]).Distinct();
        return goals.Select(goal => Planner.Best(plan with { Goal = goal })?.Time).OfType<double>();
    }

    private static IEnumerable<double> Kinks(Plan plan)
    {
        var model = new CostModel(plan);
        for (var kink = model.NextKink(0); double.IsFinite(kink); kink = model.NextKink(kink))
        {
            // Of two that all but coincide, the later has both before it.
            if (!(model.IsCustom && model.NextKink(kink) * JustBefore < kink))
            {
                yield return kink;
            }
        }

        if (plan.Goal.MinReliability is not null)
        {
            yield return plan.Growth.LastPeak;
        }
    }

    private CandidateDates Place(List<Plan> typical, List<Plan> extreme)
    {
        if (earliest > latest)
        {
            return new([], EndAtLimit: true);
        }

        double[] waits = [.. typical.SelectMany(BestTimes).Select(WaitFor).DefaultIfEmpty().Order()];
        var scale = waits[^1] > 0 ? waits[^1] : Max(grid.Step, plans[0].Growth.Scale / 4);
        var farthest = Max(4 * scale, 1.5 * extreme.SelectMany(BestTimes).Select(WaitFor).DefaultIfEmpty().Max());
        var end = Min(latest, grid.AtOrAfter(earliest + farthest));
        dates.AddRange(((double[])[earliest, end]).Distinct());
        var kinks = AddKinks();

        // Near today, equal steps suit better than equal ratios.
        var middle = waits[waits.Length / 2] > 0 ? waits[waits.Length / 2] : scale / 2;
        var (shortest, longest) = (0.6 * waits[0], Min(1.3 * scale, end - earliest));
        var shift = Max(0, (middle / 3) - shortest);
        double[] wanted =
        [
            .. Enumerable.Range(0, AtQuantiles).Select(i => waits[(int)((i + 0.5) / AtQuantiles * waits.Length)]),
            .. EvenRatios(shortest + shift, longest + shift, Through).Select(wait => wait - shift),
            .. EvenRatios(longest, end - earliest, Past + 1),
            shortest / 3, 2 * shortest / 3,
        ];
        foreach (var wait in wanted)
        {
            Add(grid.AtOrAfter(earliest + wait), LeastGap * Max(wait, middle));
        }

        FillBetween(IsCustom ? [earliest, .. kinks.Order()] : []);
        if (plans[0].Goal.LimitsRisk)
        {
            CloseInOnTheLimit(typical);
        }

        return new([.. dates.Order()], end >= latest);
    }

    /// <summary>A risk is too rough to read between far dates, so more go where it holds the pilot's date.</summary>
    private void CloseInOnTheLimit(List<Plan> sample)
    {
        DecisionFrame FrameAt(IEnumerable<double> times) => new(new([.. times], EndAtLimit: false), plans[0].Goal);
        bool IsAllowed(double time)
        {
            var alone = FrameAt([time]);
            return alone.Chances.Zip(alone.MeanCurvesOf(sample).Skip(1)).All(limit => limit.Second <= limit.First.Most);
        }

        var frame = FrameAt(dates.Order());
        var curves = new MeanCurves(frame, frame.MeanCurvesOf(sample), Decider.RoughOrder);
        if (curves.Best() is var best && double.IsNaN(best))
        {
            return;
        }

        var nearest = frame.NearestDate(best);
        var around = frame.Dates[Max(0, nearest - 1)..Min(frame.Dates.Length, nearest + 2)];
        var cut = around.Zip(around.Skip(1)).Where(cell => IsAllowed(cell.First) != IsAllowed(cell.Second));
        foreach (var (first, last) in cut.Take(1))
        {
            var (early, late, startsAllowed) = (first, last, IsAllowed(first));
            for (var halving = 0; halving < Halvings && !grid.AreNeighbours(early, late); halving++)
            {
                var middle = grid.Between(early, (early + late) / 2, late);
                dates.Add(middle);
                (early, late) = IsAllowed(middle) == startsAllowed ? (middle, late) : (early, middle);
            }
        }
    }

    private static IEnumerable<double> EvenRatios(double from, double to, int count) =>
        Enumerable.Range(0, count).Select(i => from * Pow(to / from, i / (count - 1.0)));

    private double WaitFor(double time) => Max(0, time - earliest);

    private List<double> AddKinks()
    {
        var shared = plans.SelectMany(Kinks).Where(IsInside).CountBy(kink => kink)
            .Where(kink => kink.Value >= SharedKink * plans.Count)
            .OrderByDescending(kink => kink.Value)
            .Select(kink => kink.Key)
            .Take(IsCustom ? MostCustomKinks : MostKinks)
            .ToList();
        foreach (var kink in shared)
        {
            Add(grid.AtOrAfter(kink), 0);
            Add(grid.AtOrBefore(kink * JustBefore), 0);
        }

        return shared;
    }

    /// <summary>Gives each stretch between two kinks the dates for a whole piece of a curve.</summary>
    private void FillBetween(double[] kinks)
    {
        foreach (var (early, late) in kinks.Zip(kinks.Skip(1)))
        {
            // In steps, no two dates are close enough to mark a kink, so a short stretch has them all.
            var steps = Ceiling((late - early) / grid.Step);
            var gaps = grid.Step > 0 ? Min(3 * Decider.FineOrder, steps) : Decider.FineOrder;
            for (var i = 1; i < gaps; i++)
            {
                Add(grid.AtOrAfter(double.Lerp(early, late, i / gaps)), (late - early) / (4 * gaps));
            }
        }
    }

    private bool IsInside(double time) => time > earliest && time <= dates.Max();

    private void Add(double time, double gap)
    {
        if (IsInside(time) && dates.TrueForAll(date => Abs(date - time) > Max(gap, 1e-9 * time)))
        {
            dates.Add(time);
        }
    }
}
