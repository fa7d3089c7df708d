using ReleaseActors.Input;
using ReleaseActors.Input.Plans;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Trackers;
using ReleaseActors.Terminals;

namespace ReleaseActors.Cli;

/// <summary>Asks a person at the keyboard for the ship date and the exit criteria.</summary>
internal sealed class CriteriaGuide(Terminal terminal, TextReader keyboard, Reading reading)
{
    /// <summary>Null to judge a release on the last day of the data.</summary>
    public string? AskShip() => reading.Days is not { AsOf: var asOf } ? null : Ask(
        "When is the release to ship? Give a date, or press Enter to judge shipping at once: ",
        answer => CalendarKeys.Day(answer) >= asOf ? null : $"Give a day from {asOf:O} on, written like that.");

    public List<CriteriaDraft> AskCriteria(bool hasShipDate)
    {
        var severities = CriteriaDraft.SeveritiesIn(reading);
        var drafts = CriteriaDraft.For(reading, severities is null ? null : AskSevere(severities), hasShipDate);
        var unit = reading.Days is not null ? "day" : reading.History.Unit ?? "time unit";
        terminal.Error.WriteLine("Give each limit, or press Enter to fill it in later.");
        drafts = drafts.ConvertAll(draft =>
        {
            var when = draft.Within is { } span
                ? $"be found in the {span} {unit}s after the release"
                : "be open on the day";
            var most = Ask(
                $"How many {(draft.Where is null ? "bugs" : "of those")} may {when}? ",
                answer => ushort.TryParse(answer, out _) ? null : "Give a whole number from 0 up.");
            return most is null ? draft : draft with { Most = ushort.Parse(most), IsAgreed = true };
        });

        // One that was passed over beside one that was given is not wanted, and must not bar a go.
        return drafts.Exists(draft => draft.IsAgreed) ? drafts.FindAll(draft => draft.IsAgreed) : drafts;
    }

    private Condition? AskSevere(Category severities)
    {
        var usual = CriteriaDraft.SevereIn(severities);
        var answer = Ask(
            $"Which values of {severities.Column} can stop a release? Put commas between [{usual?.Values ?? "all"}]: ",
            given => given.Split(',').Select(SlipIn).FirstOrDefault(slip => slip is not null));
        return answer is null ? usual : answer == "all" ? null : new(severities.Column.Handle, answer);

        string? SlipIn(string value) => severities.RowsWith(value.Trim()) == 0
            && severities.Values.FirstOrDefault(real => NearMiss.Is(value, real)) is { } meant
                ? $"Did you mean {Phrase.Quote(meant)}?"
                : null;
    }

    /// <summary>Asks until the answer has no fault, or is empty.</summary>
    private string? Ask(string question, Func<string, string?> faultOf)
    {
        while (true)
        {
            terminal.Error.Write(Terminal.Plain(question));
            if (keyboard.ReadLine()?.Trim() is not { Length: > 0 } answer)
            {
                return null;
            }

            if (faultOf(answer) is not { } fault)
            {
                return answer;
            }

            terminal.Error.WriteLine(Terminal.Plain(fault));
        }
    }
}
