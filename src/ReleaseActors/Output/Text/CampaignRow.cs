using ReleaseActors.Output.Charts;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Text;

/// <summary>One study among others, in words that the terminal, the report and the live page share.</summary>
internal sealed class CampaignRow(CampaignStudy study)
{
    public const string Note = "each date and cost is a median with the middle 95% of the points, unless marked";

    public CampaignStudy Study => study;

    public StudyAnswer Answer { get; } = StudyAnswer.Of(study.Status?.Summary);

    public string Name => Terminal.Plain(study.Name).ReplaceLineEndings(" ");

    public string Design => study.Status?.Summary.Design ?? "";

    public string Progress => study.Status is { } status && study.State is "running" or "interrupted"
        ? $"{study.State}, {Math.Floor(100.0 * status.Points.Done / status.Total)}%"
        : study.State;

    public string Time => Answer.Status switch
    {
        StudyDecision.TooEarly => "too early to tell",
        StudyDecision.Infeasible => "no date is allowed",
        StudyDecision.Unending => "no best date",
        StudyAnswer.None => study.IsComplete ? "no point has an answer" : "",
        _ => Shown(Answer.Time, Times.Short, Times.Brief),
    };

    public string Cost =>
        Answer.HasFigures ? Shown(Answer.Cost.Rounded(), cost => Figure.Of(cost), cost => Figure.Of(cost)) : "";

    /// <summary>How its figures differ from what <see cref="Note"/> says, and whether to trust them.</summary>
    public string Mark
    {
        get
        {
            (bool Applies, string Text)[] marks =
            [
                (Answer.Status == StudyAnswer.Doubtful, "doubtful"),
                (!study.IsComplete, "so far"),
                ((Answer.Basis, Answer.Spread) != ("median", "middle 95%"),
                    $"{Answer.Basis}, with its {Answer.Spread}"),
            ];
            return string.Join("; ", marks.Where(mark => Answer.HasFigures && mark.Applies).Select(mark => mark.Text));
        }
    }

    public IEnumerable<Warning> Warnings => study.Status?.Summary.Warnings ?? [];

    private TimeWords Times => new(study.Definition?.History);

    /// <summary>The key that moves a result most; null if none does, or none is known.</summary>
    public string? DriverOf(Result result) =>
        study.Status is { } status ? DriverCharts.Strongest(status.Summary.Of(result)) : null;

    private static string Shown(Estimate estimate, Func<double, string> value, Func<double, string> end) =>
        !double.IsFinite(estimate.Low + estimate.High) || end(estimate.Low) == end(estimate.High)
            ? value(estimate.Value)
            : $"{value(estimate.Value)} ({end(estimate.Low)} to {end(estimate.High)})";
}
