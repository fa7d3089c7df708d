using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseActors.Output.Text;

/// <summary>What a plan's answer rests on, in sentences and rows that the terminal and the report share.</summary>
internal static class PlanWords
{
    public static IEnumerable<string> Curve(PlanAnswer answer, TimeWords words)
    {
        if (answer.Basis.Process is not { } process)
        {
            yield break;
        }

        if (answer.Basis.Covariates is { } covariates)
        {
            yield return CovariateWords.Basis(covariates, words);
            yield break;
        }

        var how = answer.Basis.IsBest ? "the best fit" : "fitted";
        var origin = answer.Basis is { Fit: not null, Data: { } data }
            ? $"{how} to {Figure.Of(data.Failures)} failures up to {words.Exactly(data.End)}"
            : "as given";
        yield return $"The curve is {process.Curve.Model} ({FitText.Listed(process.Curve.Parameters)}), {origin}.";
        if (process.Effort is { } effort)
        {
            var left = ClockEffects.NeverFound(process) is var never && double.IsFinite(never)
                ? $" It will never find {Figure.Of(never, 3)} of the faults, which are not charged for." : "";
            yield return $"It runs on {effort.Curve} effort, which peaks {words.When(effort.Peak)}.{left}";
        }

        if (process.Change is { } change && answer.Outlook is { } outlook)
        {
            var (gain, extra) = ClockEffects.OfChange(process, outlook.Time);
            yield return $"From {words.Instant(change.At)} testing is {Figure.Of(change.Factor, 3)} times as fast: "
                + $"by the release, Huang's gain σ is {Figure.Of(gain)} "
                + $"and the extra fraction P is {Figure.Of(extra, 3)}.";
        }
    }

    /// <summary>A table of the cost by term, with its head: what is spent, what is to come, and on what.</summary>
    public static (string Alignment, IEnumerable<string[]> Rows) Terms(PlanAnswer answer, TimeWords words)
    {
        var (outlook, spent) = (answer.Outlook!, answer.Spent);
        var found = outlook.FaultsFound - (answer.Plan!.Observed?.Failures ?? 0);
        var (more, average) = (spent.Count > 0 ? " more" : "", answer.Expectations is null ? "" : ", on average");
        string[][] rows =
        [
            ["cost", "spent", spent.Count > 0 ? "to come" : "expected", ""],
            .. outlook.CostTerms.Select(term => Row(term.Key, spent.GetValueOrDefault(term.Key), term.Value)),
            Row("in all", spent.Values.Sum(), outlook.ExpectedCost),
        ];
        return spent.Count > 0 ? ("lrrl", rows) : ("lrl", rows.Select(row => (string[])[row[0], .. row[2..]]));

        string[] Row(string name, double past, double whole)
        {
            var toCome = Math.Abs(whole - past) > 1e-9 * past ? whole - past : 0;
            return [name, past == 0 ? "" : Figure.Of(past), words.Cost(toCome), Remark(name)];
        }

        string Found() => words.IsRough ? ForecastWords.Count(found) : Figure.Of(found);

        string Remark(string term) => term switch
        {
            "test_fix" => $"{Found()}{more} faults found in testing{average}",
            "field_fix" => $"{FieldFaults(answer)} faults found in the field{average}",
            _ => "",
        };
    }

    /// <summary>The budget to set, in a sentence; none where the cost is certain.</summary>
    public static IEnumerable<string> Budget(PlanAnswer answer, TimeWords words)
    {
        if (answer.Budget is { } budget)
        {
            var (spent, proviso) = (answer.Spent.Values.Sum(), answer.Review is null ? " if the curve holds" : "");
            var past = spent > 0 ? $" {Figure.Of(spent)} of that is already spent." : "";
            yield return $"Budget {words.Cost(budget)} in all, to be {answer.Level.OneSided} sure{proviso}.{past}";
        }
    }

    public static string FieldFaults(PlanAnswer answer) => answer.Expectations?.InField is { } field
        ? ForecastWords.Count(field.Failures)
        : Figure.Of(answer.Outlook!.FieldFaults, answer.IsEstimated ? 2 : 3);

    /// <summary>The limit that binds, and what each limit costs.</summary>
    public static IEnumerable<string> Limits(PlanAnswer answer, Decision.Release release, TimeWords words)
    {
        var (goal, outlook) = (answer.Plan!.Goal, release.Outlook);
        yield return release.Binding switch
        {
            null when answer.IsJudged => "This time was given, so no limit was applied.",
            null => "No limit binds.",
            Limit.Today => "The limit that binds is today: more testing would cost more than it saves.",
            Limit.IntensityPeak =>
                "The limit that binds is the failure rate's peak, before which the software only seems reliable.",
            Limit.LifeCycle => "The limit that binds is cost.field_fix.life_cycle: testing pays until it ends, "
                + "since the plan gives no cost to having no product. Add cost.delay or goal.latest.",
            { } limit => $"The limit that binds is {PlanHeadline.Stated(limit, goal)}.",
        };
        if (answer.Prices is not { Free: var free } prices || free.Time == outlook.Time)
        {
            yield break;
        }

        yield return $"The cheapest release would be {words.When(free.Time)}, "
            + $"for {words.Cost(free.ExpectedCost)}. Against that:";
        var rows = prices.Alone.Select(price => (Name: PlanHeadline.Stated(price.Limit, goal), price.Outlook)).ToList();
        rows.AddRange(rows.Count == 1 ? [] : [(rows.Count == 0 ? "this goal" : "together", outlook)]);
        foreach (var (name, limited) in rows)
        {
            yield return $"  {name.PadRight(rows.Max(row => row.Name.Length))}  {Price(limited, free, words)}";
        }
    }

    public static IEnumerable<string> Risks(Plan plan, Outlook outlook, TimeWords words)
    {
        if ((outlook.Risk, plan.Risk) is not ({ } risk, { } settings))
        {
            return [];
        }

        var (withMargin, margin) = (outlook.ExpectedCost * (1 + settings.Margin), 100 * settings.Margin ?? 0);
        var budgets = risk.Quantiles.Select((quantile, place) => place == 0
            ? $"{words.Cost(quantile.Value)} to be {quantile.Key}% sure"
            : $"{words.Cost(quantile.Value)} for {quantile.Key}%");
        return
        [
            .. Chance(risk, risk.OverExpected, words.Cost(outlook.ExpectedCost), "the expected cost"),
            .. Chance(risk, risk.OverMargin, words.Cost(withMargin ?? 0), $"{Figure.Of(margin)}% more"),
            .. Chance(risk, risk.OverBudget, Figure.Of(settings.Budget ?? 0), "the budget"),
            $"Budget {string.Join(", ", budgets)}.",
            $"The worst 5% of outcomes average {words.Cost(risk.WorstMean)}; "
                + $"the standard deviation is {words.Cost(risk.CostSd)}.",
        ];
    }

    public static IEnumerable<string> Tools(PlanAnswer answer, TimeWords words) => answer.Tools switch
    {
        null => [],
        { Without: { } without, Saving: { } saving } tools =>
        [
            $"The new tools {(saving > 0 ? "pay: they save" : "do not pay: they add")} {Figure.Of(Math.Abs(saving))}, "
                + $"against a release without them {words.When(without.Time)}, for {Figure.Of(without.ExpectedCost)}.",
            tools.BreakEvenGain is { } gain
                ? $"They pay from a gain of {Figure.Of(gain, 3)} on."
                : $"No gain up to {ToolsVerdict.MostGain} would make them pay.",
        ],
        _ => ["The new tools are needed: without them the plan has no release time."],
    };

    /// <summary>A table of the rival curves, with its head.</summary>
    public static IEnumerable<string[]> Rivals(PlanAnswer answer, TimeWords words)
    {
        string[] head = ["curve", "AIC", "release", "cost in all", answer.Outlook is null
            ? ""
            : "this plan then loses"];
        return answer.Rivals.Select(Row).Prepend(head).Select(row => answer.HasCosts ? row : row[..3]);

        string[] Row(Rival rival) =>
        [
            rival.Fit.Model,
            $"{rival.Gap:+0.0;-0.0;0.0}",
            rival.Best is null ? "none" : words.Short(rival.Best.Time),
            rival.Best is null ? "" : words.Cost(rival.Best.ExpectedCost),
            DoubtWords.Loss(rival),
        ];
    }

    private static string Price(Outlook limited, Outlook free, TimeWords words)
    {
        var (wait, extra) = (limited.Time - free.Time, limited.ExpectedCost - free.ExpectedCost);
        var shift = $"{words.Length(Math.Abs(wait))} {(wait > 0 ? "later" : "earlier")}";
        return wait == 0 ? "costs nothing" : $"is {shift}, and costs {words.Cost(extra)} more";
    }

    private static IEnumerable<string> Chance(RiskFigures risk, double? chance, string amount, string meaning)
    {
        if (chance is { } known)
        {
            var percent = Figure.Percent(known);
            var error = risk.Runs is null ? "" : $", standard error {Figure.Percent(risk.StandardError(known))}";
            var takesAn = percent.StartsWith('8') || percent is "11%" or "18%" || char.IsLetter(percent[0]);
            yield return $"There is {(takesAn ? "an" : "a")} {percent} chance "
                + $"of costing over {amount} ({meaning}{error}).";
        }
    }
}
