using ReleaseActors.Output.Charts;
using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Solving;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Output.Text;

/// <summary>A study's progress and summary, for people.</summary>
internal sealed class StudyText(Terminal terminal, StudyStatus status, History? history)
{
    private readonly StudyTables tables = new(status.Summary, history);

    private StudySummary Summary => status.Summary;

    private bool IsComplete => status.State == StudyState.Complete;

    public void Write()
    {
        WriteDecision();
        WriteProgress();
        WriteSpread();
        Write(tables.Inputs());
        Write(Summary.Decision is { } decision ? StudyDriversText.Worths(decision, history) : null);
        Write(Summary.Points.Ok > 0 ? tables.Outputs() : null);
        Write(tables.Failures());
        Write(tables.Changes(Time));
        if (!Summary.Changes.IsEmpty && Summary.Points.Done - StudyTables.MostChanges is > 0 and var more)
        {
            terminal.Out.WriteLine($"  and {Figure.Of(more)} more, which `study export` writes.");
        }

        foreach (var (result, output) in Summary.Charted())
        {
            Write(StudyDriversText.Of(output, $"What moves the {result.Title}"));
        }
    }

    /// <summary>Shows someone who waits for a run what it is about to draw, while a slip is still cheap.</summary>
    public static void WriteOpening(Terminal terminal, StudyDefinition study)
    {
        var opening = new Summariser(study).Summary(quick: true);
        if (new StudyTables(opening, study.History).Inputs() is { } inputs)
        {
            terminal.Error.WriteLine($"{inputs.Title} ({inputs.Note})");
            TextTable.Write(terminal.Error, inputs.Alignment, inputs.Rows);
        }

        terminal.Warn(study.Warnings);
    }

    private void WriteDecision()
    {
        if (StudyDecisionWords.Proviso(Summary) is not "" and var proviso)
        {
            terminal.Out.WriteLine(terminal.Bold(proviso.TrimEnd()));
        }

        if (Summary.Decision is { } decision)
        {
            var words = new StudyDecisionWords(decision, history);
            terminal.Out.WriteLine(terminal.Bold((IsComplete ? "" : "So far: ") + words.Headline()));
            terminal.Out.WriteLine(string.Join('\n', words.Details()) + "\n");
        }
        else if (StudyDecisionWords.Caution(Summary) is { } caution)
        {
            terminal.Out.WriteLine(terminal.Bold(caution));
        }
    }

    private void WriteProgress()
    {
        var (done, share) = (Figure.Of(status.Points.Done), Figure.Percent((double)status.Points.Done / status.Total));
        var extent = IsComplete ? $"{done} points" : $"{done} of {Figure.Of(status.Total)} points ({share})";
        terminal.Out.WriteLine(terminal.Bold($"The {Summary.Design} study is {status.State.Name()}: {extent}."));
        if (string.Join(' ', Notes()) is { Length: > 0 } notes)
        {
            terminal.Out.WriteLine(notes);
        }
    }

    private IEnumerable<string> Notes()
    {
        var (ok, infeasible, error) = status.Points;
        (bool Applies, string Text)[] notes =
        [
            (infeasible + error > 0,
                $"{Figure.Of(ok)} are ok, {Figure.Of(infeasible)} infeasible and {Figure.Of(error)} in error."),
            (status.Resumed > 0, $"{Figure.Of(status.Resumed)} were kept from an earlier run."),
            (IsComplete && Summary.Converged, "It stopped there, since every interval is within the tolerance."),
            (!IsComplete && Summary.Points.Done > 0,
                $"The figures below rest on the first {Figure.Of(Summary.Points.Done)}."),
            (status.State == StudyState.Interrupted, "Run the same `study run` command again to go on."),
        ];
        return notes.Where(note => note.Applies).Select(note => note.Text);
    }

    private void WriteSpread()
    {
        if (EarlyVerdict.IsIn(Summary.Warnings) || Summary.Of(Results.ReleaseTime) is not { Varies: true } time)
        {
            return;
        }

        var what = Summary.Design == "bootstrap" ? "redrawn histories" : "points";
        var (share, from, to) = Summary.ShowsChances && time.Histogram is not null
            ? ("In 95% of", time.QuantileAt(0.025), time.QuantileAt(0.975))
            : ("Over", time.Min, time.Max);
        var strongest = Summary.Keys.Length > 1 ? DriverCharts.Strongest(time) : null;
        var words = new TimeWords(history);
        var range = $"from {words.Short(from)} to {words.Short(to)}";
        terminal.Out.WriteLine($"{share} the {what} that have an answer, the best release time is {range}."
            + (strongest is null ? "" : $" It depends most on {strongest}."));
    }

    private string Time(double time) =>
        Figure.Of(time) + (history?.Timeline?.DateOf(time) is { } day ? $" ({day:O})" : "");

    private void Write(StudyTable? table)
    {
        if (table is not null)
        {
            terminal.Out.WriteLine($"\n{terminal.Bold(table.Title)} ({table.Note})");
            TextTable.Write(terminal.Out, table.Alignment, table.Rows);
        }
    }
}
