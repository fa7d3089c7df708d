using ReleaseActors.Cli;
using ReleaseActors.Input;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Confidence;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseActors.Output;

/// <summary>The result of <c>plan</c>, for people: the decision first, then what it rests on.</summary>
internal sealed class PlanText(Terminal terminal, PlanAnswer answer, Reading? reading)
{
    private readonly TextWriter output = terminal.Out;
    private readonly TimeWords words = new(reading?.History);

    public void Write()
    {
        output.WriteLine(terminal.Bold(PlanHeadline.Of(answer, words)));
        DoubtWords.Of(answer, words).ToList().ForEach(output.WriteLine);
        WriteCurve();
        if (answer.Decision is Decision.Release { Outlook: var outlook, Binding: var binding })
        {
            WriteCosts(outlook);
            WriteLimits(outlook, binding);
            WriteRisk(outlook);
            WriteTools();
        }

        WriteRivals();
        if (answer.Plan is { Costs.IsEmpty: false } plan)
        {
            output.WriteLine("\nExpected cost by release time");
            CostChart.Write(output, plan, answer.Outlook?.Time, words);
        }

        if (answer.Basis.Data is { } data)
        {
            output.WriteLine($"\n{FitText.Source(data, reading!)}");
        }
    }

    private void WriteCurve()
    {
        if (answer.Basis.Process is not { } process)
        {
            return;
        }

        var origin = answer.Basis is { Fit: not null, Data: { } data }
            ? $"{(answer.Basis.Ranking.IsEmpty ? "fitted" : "the best fit")} to {Figure.Of(data.Failures)} failures up to {words.Instant(data.End)}"
            : "as given";
        output.WriteLine($"The curve is {process.Curve.Model} ({FitText.Listed(process.Curve.Parameters)}), {origin}.");
        if (process.Effort is { } effort)
        {
            var left = ClockEffects.NeverFound(process) is var never && double.IsFinite(never) ? $" It will never find {Figure.Of(never, 3)} of the faults, which are not charged for." : "";
            output.WriteLine($"It runs on {effort.Curve} effort, which peaks {words.When(effort.Peak)}.{left}");
        }

        if (process.Change is { } change && answer.Outlook is { } outlook)
        {
            var (gain, extra) = ClockEffects.OfChange(process, outlook.Time);
            output.WriteLine($"From {words.Instant(change.At)} testing is {Figure.Of(change.Factor, 3)} times as fast: "
                + $"by the release, Huang's gain σ is {Figure.Of(gain)} and the extra fraction P is {Figure.Of(extra, 3)}.");
        }
    }

    private void WriteCosts(Outlook outlook)
    {
        output.WriteLine($"\nCost by term{(answer.Plan!.Observed is null ? "" : ", counting what is already spent")}");
        TextTable.Write(output, "lrl", outlook.CostTerms.Select(term => new[] { term.Key, Figure.Of(term.Value), Remark(term.Key) }));
        if (outlook.Reliability is { } reliability)
        {
            output.WriteLine($"Reliability at the release is {Figure.Percent(reliability)}.");
        }

        string Remark(string term) => term switch
        {
            "test_fix" => $"{Figure.Of(outlook.FaultsFound)} faults found in testing",
            "field_fix" => $"{Figure.Of(outlook.FieldFaults, 3)} faults found in the field",
            _ => "",
        };
    }

    private void WriteLimits(Outlook outlook, Limit? binding)
    {
        var goal = answer.Plan!.Goal;
        output.WriteLine(binding switch
        {
            null when answer.IsJudged => "This time was given, so no limit was applied.",
            null => "No limit binds.",
            Limit.Today => "The limit that binds is today: more testing would cost more than it saves.",
            Limit.IntensityPeak => "The limit that binds is the failure rate's peak, before which the software only seems reliable.",
            { } limit => $"The limit that binds is {PlanHeadline.Stated(limit, goal)}.",
        });
        if (answer.Prices is not { Free: var free } prices || free.Time == outlook.Time)
        {
            return;
        }

        output.WriteLine($"The cheapest release would be {words.When(free.Time)}, for {Figure.Of(free.ExpectedCost)}. Against that:");
        TextTable.Write(output, "ll", [
            .. prices.Alone.Select(price => new[] { PlanHeadline.Stated(price.Limit, goal), Price(price.Outlook) }),
            .. prices.Alone.Length == 1 ? [] : new[] { new[] { prices.Alone.IsEmpty ? "this goal" : "together", Price(outlook) } }]);

        string Price(Outlook limited) => limited.Time == free.Time
            ? "costs nothing"
            : $"is {words.Length(Math.Abs(limited.Time - free.Time))} {(limited.Time > free.Time ? "later" : "earlier")}, and costs {Figure.Of(limited.ExpectedCost - free.ExpectedCost)} more";
    }

    private void WriteRisk(Outlook outlook)
    {
        if (outlook.Risk is not { } risk)
        {
            return;
        }

        var settings = answer.Plan!.Risk!;
        output.WriteLine($"\nRisk, which holds only if the curve does ({(risk.Runs is { } runs ? $"from {Figure.Of(runs)} simulated runs" : "exact")})");
        WriteChance(risk, risk.OverExpected, outlook.ExpectedCost, "the expected cost");
        WriteChance(risk, risk.OverMargin, outlook.ExpectedCost * (1 + settings.Margin), $"{Figure.Of(100 * settings.Margin ?? 0)}% more");
        WriteChance(risk, risk.OverBudget, settings.Budget, "the budget");
        output.WriteLine($"  Budget {string.Join(", ", risk.Quantiles.Select((quantile, i) => $"{Figure.Of(quantile.Value)} {(i == 0 ? "to be" : "for")} {quantile.Key}%{(i == 0 ? " sure" : "")}"))}.");
        output.WriteLine($"  The worst 5% of outcomes average {Figure.Of(risk.WorstMean)}; the standard deviation is {Figure.Of(risk.CostSd)}.");
    }

    private void WriteChance(RiskFigures risk, double? chance, double? amount, string meaning)
    {
        if (chance is { } known)
        {
            var (percent, error) = (Figure.Percent(known), risk.Runs is null ? "" : $", standard error {Figure.Percent(risk.StandardError(known))}");
            var article = percent.StartsWith('8') || percent is "11%" or "18%" || char.IsLetter(percent[0]) ? "an" : "a";
            output.WriteLine($"  There is {article} {percent} chance of costing over {Figure.Of(amount!.Value)} ({meaning}{error}).");
        }
    }

    private void WriteTools()
    {
        if (answer.Tools is not { } tools)
        {
            return;
        }

        if (tools is not { Without: { } without, Saving: { } saving })
        {
            output.WriteLine("\nThe new tools are needed: without them the plan has no release time.");
            return;
        }

        output.WriteLine($"\nThe new tools {(saving > 0 ? "pay: they save" : "do not pay: they add")} {Figure.Of(Math.Abs(saving))}, "
            + $"against a release without them {words.When(without.Time)}, for {Figure.Of(without.ExpectedCost)}.");
        output.WriteLine(tools.BreakEvenGain is { } gain ? $"They pay from a gain of {Figure.Of(gain, 3)} on." : $"No gain up to {ToolsVerdict.MostGain} would make them pay.");
    }

    private void WriteRivals()
    {
        if (answer.Rivals.IsEmpty)
        {
            return;
        }

        var aic = answer.Basis.Fit!.Aic;
        output.WriteLine("\nRunner-up curves (an AIC within 2 fits as well; a lower one, better)");
        TextTable.Write(output, "lrrrr", [["curve", "AIC", "release", "cost", answer.Outlook is null ? "" : "this plan then loses"], .. answer.Rivals.Select(Row)]);

        string[] Row(Rival rival) =>
        [
            rival.Fit.Model,
            $"{rival.Fit.Aic - aic:+0.0;-0.0;0.0}",
            rival.Best is null ? "none" : words.Brief(rival.Best.Time),
            rival.Best is null ? "" : Figure.Of(rival.Best.ExpectedCost),
            DoubtWords.Loss(rival),
        ];
    }
}
