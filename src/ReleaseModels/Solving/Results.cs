using ReleaseModels.Growth;
using ReleaseModels.Patching;
using ReleaseModels.Risk;

namespace ReleaseModels.Solving;

/// <summary>The one table of results. Rows, summaries, JSON, exports and charts all follow it.</summary>
internal static class Results
{
    public static readonly Result ReleaseTime =
        new("release_time", ResultUnit.Instant, (in at) => at.Time) { Title = "release time" };

    public static readonly Result ExpectedCost =
        new("expected_cost", ResultUnit.Money, (in at) => at.ExpectedCost) { Title = "expected cost" };

    /// <summary>Those of one of Roy's schedules, in the order of a row.</summary>
    public static readonly ImmutableArray<(string Name, ResultUnit Unit, Func<Schedule, double> Of)> OfSchedule =
    [
        (ReleaseTime.Name, ResultUnit.Instant, schedule => schedule.ReleaseTime),
        (ExpectedCost.Name, ResultUnit.Money, schedule => schedule.ExpectedCost),
        ("test_start", ResultUnit.Instant, schedule => schedule.TestStart),
        ("test_end", ResultUnit.Instant, schedule => schedule.TestEnd),
        ("faults_left", ResultUnit.Faults, schedule => schedule.FaultsLeft),
    ];

    private const string WithQuantiles = RiskSettings.StudyQuantilesName;

    /// <summary>Every result of a release plan, in the order in which studies store them.</summary>
    /// <param name="terms">The names of the plan's cost terms.</param>
    /// <param name="fitted">The parameters of the growth curve that differ from point to point by being fitted.</param>
    public static ImmutableArray<Result> Table(IEnumerable<string> terms, ImmutableArray<string> fitted) =>
    [
        ReleaseTime,
        ExpectedCost,
        .. terms.Select((term, i) => new Result($"cost_terms.{term}", ResultUnit.Money, (in at) => at.Terms[i])),
        new("reliability", ResultUnit.Chance, (in at) => at.Reliability) { Needs = "reliability" },
        new("faults_found", ResultUnit.Faults, (in at) => at.FaultsFound),
        new("field_faults", ResultUnit.Faults, (in at) => IfFinite(at.FieldFaults)),
        OfRisk("cost_sd", ResultUnit.Money, "risk", risk => risk.CostSd),
        OfRisk("risk.over_expected", ResultUnit.Chance, "risk", risk => risk.OverExpected),
        OfRisk("risk.over_margin", ResultUnit.Chance, "risk.margin", risk => risk.OverMargin),
        OfRisk("risk.over_budget", ResultUnit.Chance, "risk.budget", risk => risk.OverBudget),
        .. RiskFigures.Percents.Select(percent =>
            OfRisk($"cost_quantiles.p{percent}", ResultUnit.Money, WithQuantiles, risk => risk.Quantiles[percent])),
        OfRisk("cost_worst_5_percent", ResultUnit.Money, WithQuantiles, risk => risk.WorstMean),
        .. fitted.Select((name, i) => new Result(
            $"growth.parameters.{name}", ResultUnit.None, (in at) => Parameter(at.Plan.Growth.Curve, fitted, i))),
    ];

    /// <summary>What a study's column holds. One that the table does not know has no unit.</summary>
    public static Result Named(string column)
    {
        var leaf = column[(column.LastIndexOf('.') + 1)..];
        return Table([leaf], []).FirstOrDefault(result => result.Name == column)
            ?? new(column, OfSchedule.FirstOrDefault(result => result.Name == leaf).Unit, (in _) => double.NaN);
    }

    private static double IfFinite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static Result OfRisk(string name, ResultUnit unit, string needs, Func<RiskFigures, double?> of) =>
        new(name, unit, (in at) => (at.Risk is null ? null : of(at.Risk)) ?? double.NaN) { Needs = needs };

    /// <summary>
    /// At a boundary the curve is a simpler one, whose parameters mean something else, so they are left out.
    /// </summary>
    private static double Parameter(GrowthCurve curve, ImmutableArray<string> fitted, int place)
    {
        var parameters = curve.Family.Parameters;
        var same = parameters.Length == fitted.Length;
        for (var i = 0; same && i < fitted.Length; i++)
        {
            same = parameters[i].Name == fitted[i];
        }

        return same ? curve.Values[place] : double.NaN;
    }
}
