using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Fitting;
using ReleaseModels.Planning;

namespace ReleaseActors.Output.Text;

/// <summary>How sure a curve's answer is, in sentences that the terminal and the report share.</summary>
internal static class DoubtWords
{
    /// <summary>A smaller share of draws with no answer is within what a 90% range leaves out anyway.</summary>
    private const double WorthSaying = 0.025;

    /// <summary>A cost this many times the plan's own, or faults this many times those seen, need a reason.</summary>
    private const double Surprising = 5;

    /// <summary>This many times too large, a figure comes from a curve with no slowing, and means nothing.</summary>
    private const double OutOfSight = 1000;

    public static IEnumerable<string> Of(PlanAnswer answer, TimeWords words)
    {
        string?[] lines = [Size(answer), .. Ranges(answer, words), Ties(answer, words)];
        return lines.OfType<string>();
    }

    /// <summary>The one line that points from a curve to the calibrated model.</summary>
    public static string Pointer(PlanAnswer answer) => answer.Basis.Data is null
        ? "Real projects seldom follow one curve. Once you have failure data, growth.model = \"calibrated\" is safer."
        : "Real projects seldom follow one curve. For a date learned from them, set growth.model = \"calibrated\".";

    public static string Times(Interval time, PlanAnswer answer, Func<double, string> show)
    {
        var from = time.Low <= answer.Plan!.Observed?.End ? "now" : show(time.Low);
        return HasNoEnd(time, answer) ? $"from {from} on"
            : time.Low == time.High ? from
            : $"from {from} to {show(time.High)}";
    }

    public static bool IsEndless(Interval cost, PlanAnswer answer) => IsOver(OutOfSight, cost.High, answer);

    public static string Costs(Interval cost, PlanAnswer answer) => IsEndless(cost, answer)
        ? $"from {Figure.About(cost.Low)} up"
        : $"from {Figure.About(cost.Low)} to {Figure.About(cost.High)}";

    /// <summary>Whether a range's upper ends are so far out that they say only that the data sets none.</summary>
    public static bool IsOpen(DateRange range, PlanAnswer answer) =>
        IsOver(OutOfSight, range.Cost?.High ?? 0, answer) || (range.Time is { } time && HasNoEnd(time, answer));

    /// <summary>An interval on a parameter, such as "122 to 169".</summary>
    public static string Ends(Interval interval, int digits = 3) =>
        (double.IsFinite(interval.Low), double.IsFinite(interval.High)) switch
        {
            (true, true) => $"{Figure.Of(interval.Low, digits)} to {Figure.Of(interval.High, digits)}",
            (true, false) when interval.Low != 0 => $"{Figure.Of(interval.Low, digits)} or more",
            (false, true) => $"up to {Figure.Of(interval.High, digits)}",
            _ => "any value",
        };

    /// <summary>What following the plan loses if a rival curve is right.</summary>
    public static string Loss(Rival rival) => (rival.Loss, rival.BreaksLimit) switch
    {
        ( > 0 and var loss, true) => $"{Figure.About(loss)}, and breaks a limit",
        (_, true) => "breaks a limit",
        ({ } loss, _) => loss > 1e-9 * rival.CostIfFollowed ? Figure.About(loss) : "0",
        _ => "",
    };

    /// <summary>The reason for each rival's figures that dwarf the plan's own.</summary>
    public static IEnumerable<string> OfRivals(PlanAnswer answer) =>
        from rival in answer.Rivals
        where rival.Best is not null
        let toCome = ToCome(rival.Best!, answer)
        let cost = Math.Max(rival.Best!.ExpectedCost, rival.CostIfFollowed ?? 0)
        where IsOver(Surprising, cost, answer) || (answer.Outlook is null && IsMany(toCome, answer))
        select $"The {rival.Fit.Model} curve costs so much because its failures slow so little: "
            + $"it has {ForecastWords.Count(toCome)} more faults to pay for.";

    private static IEnumerable<string> Ranges(PlanAnswer answer, TimeWords words)
    {
        if (answer.Range is not { } range)
        {
            yield break;
        }

        var followed = answer.IsJudged && answer.HasCosts ? range.CostIfFollowed : null;
        if (followed is not null)
        {
            yield return $"The curve is fitted, so the cost in all could be {Costs(followed, answer)} "
                + $"({answer.Level} range).";
        }

        if (range is { Time: { } time, Cost: { } cost })
        {
            var (times, costs) = (Times(time, answer, words.Short), Costs(cost, answer));
            var both = !answer.HasCosts ? $"{(time.Low == time.High ? "stays" : "could be")} {times}"
                : time.Low == time.High ? $"stays {times}, but its cost in all could be {costs}"
                : $"could be {times}, and its cost in all {costs}";
            yield return $"The best time {both} ({answer.Level} ranges, over curves and parameters).";
            var highest = Math.Max(cost.High, followed?.High ?? 0);
            if (IsOver(Surprising, highest, answer) || HasNoEnd(time, answer))
            {
                var isOpen = IsOver(OutOfSight, highest, answer) || HasNoEnd(time, answer);
                yield return $"{(isOpen ? "The data sets no upper end" : "The upper end is so high")}: "
                    + "the same failures also fit curves that hardly slow, and leave very many faults to come.";
            }
        }

        if (answer.Basis.Ranking.IsEmpty && range.TimeOnOwnCurve is { } alone && alone.Low < alone.High)
        {
            var times = Times(alone, answer, words.Short);
            yield return $"If the {answer.Basis.Fit!.Model} curve is taken as right, the best time is {times}.";
        }

        if (range.NoAnswer >= WorthSaying)
        {
            yield return $"In {Figure.Percent(range.NoAnswer)} of the fits that the data allows, "
                + "the plan has no best time. The range leaves those out.";
        }
    }

    /// <summary>The reason for the plan's own cost, where a fitted curve puts most of it beyond the data.</summary>
    private static string? Size(PlanAnswer answer) =>
        answer is { Basis.Fit: not null, Outlook: { } outlook } && ToCome(outlook, answer) is var toCome
            && IsMany(toCome, answer)
            ? $"That cost rests on {ForecastWords.Count(toCome)} faults still to come, against "
                + $"{Figure.Of(answer.Basis.Data!.Failures)} seen. Only the curve's tail says that there are so many."
            : null;

    private static double ToCome(Outlook outlook, PlanAnswer answer)
    {
        var inField = outlook.CostTerms.ContainsKey("field_fix") ? outlook.FieldFaults : 0;
        return outlook.FaultsFound - answer.Basis.Data!.Failures + inField;
    }

    private static bool IsMany(double faults, PlanAnswer answer) => faults > Surprising * answer.Basis.Data!.Failures;

    private static bool IsOver(double factor, double cost, PlanAnswer answer) =>
        answer.Outlook is { } own && cost > factor * Math.Abs(own.ExpectedCost);

    private static bool HasNoEnd(Interval time, PlanAnswer answer) => time.High > OutOfSight * answer.Basis.Data!.End;

    private static string? Ties(PlanAnswer answer, TimeWords words)
    {
        if (answer.Range is null || answer.Basis.Fit is null)
        {
            return null;
        }

        var rivals = answer.Rivals.Where(rival => rival.Best is not null && rival.Gap <= AkaikeWeights.Tie).ToList();
        var times = rivals.ConvertAll(rival => (rival.Fit.Model, rival.Best!.Time));
        if (!answer.IsJudged)
        {
            times.Add((answer.Basis.Fit!.Model, answer.Outlook!.Time));
        }

        if (times.DistinctBy(item => words.Short(item.Time)).Count() < 2)
        {
            return null;
        }

        var (first, last) = (times.MinBy(item => item.Time), times.MaxBy(item => item.Time));
        var how = rivals.Any(rival => rival.Gap < -AkaikeWeights.Tie) ? "as well or better" : "equally well";
        return $"Curves that fit {how} disagree: "
            + $"from {words.Short(first.Time)} ({first.Model}) to {words.Short(last.Time)} ({last.Model}).";
    }
}
