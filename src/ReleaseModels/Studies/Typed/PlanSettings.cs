using ReleaseModels.Costs;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Patching;
using ReleaseModels.Planning;
using ReleaseModels.Risk;
using ReleaseModels.Solving;

namespace ReleaseModels.Studies;

/// <summary>A typed plan, written out as the keys of a plan file. Binding those gives the plan again.</summary>
internal sealed class PlanSettings
{
    private const string Origin = "the study";

    private readonly List<Setting> all = [];

    public Settings Settings => new(Origin, [.. all]);

    /// <summary>Writes a number, text, flag or list, or nothing for null.</summary>
    public void Add(string key, object? value)
    {
        if (value is not null)
        {
            all.Add(new(key, ValueOf(value), Origin));
        }
    }

    public void AddUnder(string table, params ReadOnlySpan<(string Name, object? Value)> entries)
    {
        var before = all.Count;
        foreach (var (name, value) in entries)
        {
            Add($"{table}.{name}", value);
        }

        Add(table, all.Count > before ? null : new Value.EmptyTable());
    }

    public void Add(PatchingPlan plan)
    {
        double?[] values =
        [
            plan.DevelopmentEnd, plan.EarliestTest, plan.DevelopmentCost, plan.FaultRate, plan.FaultGrowth,
            plan.TestDetection, plan.FieldDetection, plan.NewFaultsPerFix, plan.TestingRate, plan.TestFix,
            plan.FieldFix, plan.LateFix, plan.Opportunity, plan.OpportunityExponent,
        ];
        foreach (var (key, value) in PatchingKeys.All.Zip(values))
        {
            Add(key.Name, value);
        }
    }

    /// <param name="plan">The plan.</param>
    /// <param name="refits">Whether to leave its curve's parameters out, to be fitted.</param>
    /// <param name="calibration">That of its law, if it is under the calibrated law.</param>
    public void Add(Plan plan, bool refits, Calibration calibration)
    {
        var (curve, effort, change) = plan.Growth;
        Add(GrowthKeys.Model, curve.Model);
        if (curve is MixedCurve)
        {
            AddUnder(Calibration.Table, Entries(calibration.Constants));
        }
        else if (!refits)
        {
            AddUnder("growth", Entries(curve.Parameters));
        }

        Add(ChangePoint.AtKey.Name, change?.At);
        Add(ChangePoint.FactorKey.Name, change?.Factor);
        if (effort is not null)
        {
            AddUnder("effort", [("curve", effort.Curve), .. Entries(effort.Parameters)]);
        }

        foreach (var term in plan.Costs)
        {
            Add(term);
        }

        Add(plan.Reliability);
        Add(plan.Risk);
        Add(plan.Goal);
    }

    private static Value ValueOf(object value) => value switch
    {
        Value known => known,
        string text => new Value.Text(text),
        bool flag => new Value.Flag(flag),
        System.Collections.IEnumerable items => new Value.List([.. items.Cast<object>().Select(ValueOf)]),
        _ => new Value.Number(Convert.ToDouble(value, System.Globalization.CultureInfo.InvariantCulture)),
    };

    private static (string, object?)[] Entries(IEnumerable<KeyValuePair<string, double>> numbers) =>
        [.. numbers.Select(number => (number.Key, (object?)number.Value))];

    private static (string, object?)[] Entries(FixCost fix) => fix.Duration is var (mean, most)
        ? [("rate", fix.Rate), ("mean_time", mean), ("max_time", most)]
        : [("each", fix.Rate)];

    private static (string, object?)[] Entries(CostTerm term) => term switch
    {
        TestingCost testing =>
            [("rate", testing.Rate), ("exponent", testing.Exponent), ("per", testing.PerEffort ? "effort" : "time")],
        TestFixCost test => Entries(test.Fix),
        FieldFixCost field => [.. Entries(field.Fix), ("warranty", field.Warranty), ("life_cycle", field.LifeCycle)],
        FailureCost failure => [("amount", failure.Amount)],
        DelayCost delay =>
        [
            ("rate", delay.Rate),
            (delay.RandomDeadline ? "mean_deadline" : "deadline", delay.Deadline),
            delay.Growth is null ? ("exponent", delay.Exponent) : ("growth", delay.Growth),
        ],
        ToolsCost(var start, var gain, var setup, var rate, var exponent) =>
            [("start", start), ("gain", gain), ("setup", setup), ("rate", rate), ("exponent", exponent)],
        CustomCost own => Entries(own.Formula.Parameters.Zip(own.Values, KeyValuePair.Create)),
        _ => throw new NotSupportedException($"The keys of cost.{term.Name} cannot be written."),
    };

    private void Add(CostTerm term)
    {
        if (term is SetupCost setup)
        {
            Add($"cost.{term.Name}", setup.Amount);
        }
        else
        {
            AddUnder($"cost.{term.Name}", Entries(term));
        }
    }

    private void Add(Reliability? reliability)
    {
        Add("reliability.measure", reliability?.Measure switch
        {
            null => null,
            Measure.Operational => "operational",
            Measure.Testing => "testing",
            _ => "found-fraction",
        });
        Add("reliability.mission", reliability?.Mission > 0 ? reliability.Mission : null);
    }

    private void Add(RiskSettings? risk)
    {
        if (risk is not null)
        {
            var (method, seed) = risk.Runs is null ? ("exact", (long?)null) : ("simulation", risk.Seed);
            AddUnder("risk", ("margin", risk.Margin), ("budget", risk.Budget), ("method", method));
            Add("risk.runs", risk.Runs);
            Add("risk.seed", seed);
        }
    }

    private void Add(Goal goal)
    {
        Add(Goal.ObjectiveName, goal.Objective == Objective.MinCost ? "min-cost" : "max-reliability");
        Add(Goal.MinReliabilityKey.Name, goal.MinReliability);
        Add(Goal.MaxCostKey.Name, goal.MaxExpectedCost);
        Add(Goal.OverrunKey.Name, goal.MaxOverrunRisk);
        Add(Goal.BudgetRiskKey.Name, goal.MaxBudgetRisk);
        Add(Goal.EarliestKey.Name, goal.Earliest);
        Add(Goal.LatestKey.Name, goal.Latest);
        Add(Goal.StepKey.Name, goal.Step);
    }
}
