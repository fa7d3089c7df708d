using ReleaseActors.Input;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Trackers;
using ReleaseActors.Terminals;
using ReleaseModels;
using ReleaseModels.Keys;

namespace ReleaseActors.Cli;

/// <summary>Asks a person at the keyboard how a data file is to be read, and which of its rows count.</summary>
internal sealed class DataGuide(Terminal terminal, TextReader keyboard, IReadOnlyList<string> files, Settings given)
{
    /// <summary>The columns and the warnings that have been asked about. None is asked twice.</summary>
    private readonly HashSet<string> asked = [];

    /// <summary>The options that were given, and the answers so far.</summary>
    public Settings Settings { get; private set; } = given;

    public Reading Read()
    {
        var reading = ReadSomehow();
        while (AskNext(reading) is { } next)
        {
            reading = next;
        }

        return reading;
    }

    private Reading ReadSomehow()
    {
        try
        {
            return DataReader.ReadOrAsk(files, Settings, terminal.OpenInput, BugQuery.OfSevere);
        }
        catch (UnsettledDataException question)
        {
            var chosen = question.Suggestions.IsEmpty
                ? null
                : Choose($"{question.Message} {question.Cure}".TrimEnd(), question.Suggestions, "to stop");
            return With(chosen ?? throw question.AsRefusal(isForPlan: false));
        }
    }

    /// <summary>The reading after one more question; null if there is none to ask.</summary>
    private Reading? AskNext(Reading reading)
    {
        var choices = RowChoice.In(reading, new ReadOptions(Settings));
        if (choices.Find(choice => asked.Add($"column {choice.Category.Column.Index}")) is { } column)
        {
            return AskRows(column) ?? reading;
        }

        // A choice of rows has had its own question, and so has a warning whose option was taken.
        var open = reading.Doubts.Concat(reading.Offers)
            .Where(doubt => doubt.Suggestions.Any(one => one.Options.All(IsNotOfRows)));
        if (open.FirstOrDefault(doubt => asked.Add(doubt.Code)) is not { } next)
        {
            return null;
        }

        return Choose(next.Text, next.Suggestions, "to leave it as it is") is { } chosen ? With(chosen) : reading;
    }

    private static bool IsNotOfRows(DataOption option) => option.Name != "where";

    private Reading? AskRows(RowChoice choice)
    {
        var usual = choice.IsRelease ? null : choice.Advised;
        var byDefault = usual is null ? "all" : $"{(usual.Excludes ? "all but " : "")}{usual.Values}";
        Say($"\n{choice.Listing}");
        while (true)
        {
            var answer = Ask(
                $"Count which? Give values with commas between, or ! and those to leave out [{byDefault}]: ");
            var condition = answer switch
            {
                "" => usual,
                "all" or "*" => null,
                _ => new Condition(
                    choice.Category.Column.Handle, answer.TrimStart('!', ' ').Replace("\"", ""), answer[0] == '!'),
            };
            try
            {
                return condition is null ? null : With(new Suggestion("", condition));
            }
            catch (BadInputException refusal) when (answer.Length > 0)
            {
                Say($"That will not do: {refusal.Why}.");
            }
        }
    }

    private Suggestion? Choose(string question, ImmutableArray<Suggestion> answers, string otherwise)
    {
        Say($"\n{question}");
        foreach (var (index, answer) in answers.Index())
        {
            Say($"  {index + 1}. {answer.Sentence(isForPlan: false)}");
        }

        while (Ask($"Give a number, or press Enter {otherwise}: ") is { Length: > 0 } typed)
        {
            if (int.TryParse(typed, out var number) && number >= 1 && number <= answers.Length)
            {
                return answers[number - 1];
            }
        }

        return null;
    }

    /// <summary>Reads the data with an answer, and keeps the answer if that works.</summary>
    private Reading With(Suggestion answer)
    {
        var reading = DataReader.Read(files, answer.AddTo(Settings), terminal.OpenInput, BugQuery.OfSevere);
        Settings = answer.AddTo(Settings);
        return reading;
    }

    private void Say(string text) => terminal.Error.WriteLine(Terminal.Plain(text));

    private string Ask(string prompt)
    {
        terminal.Error.Write(Terminal.Plain(prompt));
        return keyboard.ReadLine()?.Trim() ?? "";
    }
}
