using ReleaseActors.Input;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Planning;

namespace ReleaseActors.Output.Text;

/// <summary>The result of <c>plan</c>, for people: the decision, then how sure it is, then what it rests on.</summary>
internal sealed class PlanText(Terminal terminal, PlanAnswer answer, Reading? reading, TimeWords words)
{
    private readonly TextWriter output = terminal.Out;

    public void Write()
    {
        output.WriteLine(terminal.Bold(PlanHeadline.Of(answer, words)));
        if (answer.Review is null)
        {
            WriteLines(
                [.. DoubtWords.Of(answer, words), .. PlanWords.Budget(answer, words), .. PlanHeadline.Backlog(answer)]);
            WriteLines(PlanWords.Curve(answer, words));
            output.WriteLine(DoubtWords.Pointer(answer));
        }
        else
        {
            WriteVerdict(new(answer, words));
        }

        if (!answer.IsWithheld)
        {
            WriteFigures();
        }

        if (answer.Covariates is { } covariates)
        {
            CovariateText.WritePlan(output, new(covariates));
        }

        if (answer.Basis.Data is { } data)
        {
            output.WriteLine($"\n{FitText.Source(data, reading!)}");
        }
    }

    private void WriteVerdict(VerdictWords verdict)
    {
        WriteLines([.. verdict.NextSteps(), .. PlanWords.Budget(answer, words), .. PlanHeadline.Backlog(answer)]);
        if (verdict.Expected().ToList() is [_, _, ..] rows)
        {
            output.WriteLine();
            TextTable.Write(output, "lrlr", rows);
        }

        WriteLines(verdict.Grounds());
    }

    private void WriteFigures()
    {
        if (answer.Decision is Decision.Release release)
        {
            WriteCosts(release.Outlook);
            WriteLines(MeanTimeWords.Of(answer, words));
            WriteLines(PlanWords.Limits(answer, release, words));
            WriteRisk(release.Outlook);
            WriteLines(answer.Tools is null ? [] : ["", .. PlanWords.Tools(answer, words)]);
        }

        if (!answer.Rivals.IsEmpty)
        {
            output.WriteLine("\nIf another curve is right (an AIC within 2 fits as well; a lower one, better)");
            TextTable.Write(output, "lrrrr", PlanWords.Rivals(answer, words));
            WriteLines(DoubtWords.OfRivals(answer));
        }

        if (answer.Plan is { Costs.IsEmpty: false } plan)
        {
            output.WriteLine("\nExpected cost by release time");
            CostChart.Write(output, plan, answer.Outlook?.Time, words);
        }
    }

    private void WriteCosts(Outlook outlook)
    {
        output.WriteLine();
        if (answer.HasCosts)
        {
            var (alignment, rows) = PlanWords.Terms(answer, words);
            TextTable.Write(output, alignment, rows);
        }

        if (outlook.Reliability is { } reliability)
        {
            output.WriteLine($"Reliability at the release is {Figure.Percent(reliability)}.");
        }
    }

    private void WriteRisk(Outlook outlook)
    {
        if (outlook.Risk is { } risk && answer.HasCosts)
        {
            var proviso = answer.Review is null ? ", which holds only if the curve does" : "";
            var method = risk.Runs is { } runs ? $"from {Figure.Of(runs)} simulated runs" : "exact";
            output.WriteLine($"\nRisk in the whole cost{proviso} ({method})");
            WriteLines(PlanWords.Risks(answer.Plan!, outlook, words).Select(line => "  " + line));
        }
    }

    private void WriteLines(IEnumerable<string> lines) => lines.ToList().ForEach(output.WriteLine);
}
