using ReleaseModels;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Suggestions;

/// <summary>Reads the file again with each suggestion, and passes on only those that give a history.</summary>
/// <param name="settings">The options that the user gave.</param>
/// <param name="read">Reads the file; null for a long pipe, which cannot be read twice.</param>
internal sealed class SuggestionTrials(Settings settings, Func<Settings, Reading>? read)
{
    private const int MostShown = 4;
    private const int MostTrials = 24;

    /// <summary>How many further questions a suggestion may lead to.</summary>
    private const int MostFollowUps = 2;

    /// <summary>
    /// Past this, values and days that were just seen in the file are not worth another pass over it.
    /// </summary>
    private const int ManyRows = 200_000;

    private int trials;
    private string? firstFault;

    public Reading Check(Reading reading) =>
        reading with { Doubts = [.. reading.Doubts.Select(doubt => Check(doubt, reading)).OfType<Doubt>()] };

    public UnsettledDataException Check(UnsettledDataException refusal)
    {
        var working = Working(refusal.Suggestions);
        var hasAdvice = working.Count > 0 || refusal.Cure.Length > 0;
        var fault = firstFault is null ? "No option reads it: check the file." : $"It also has a fault: {firstFault}";
        return refusal.With(hasAdvice ? refusal.Cure : fault, working);
    }

    private Doubt? Check(Doubt doubt, Reading reading)
    {
        var options = doubt.Suggestions.SelectMany(suggestion => suggestion.Options);
        if (reading.RowsRead > ManyRows && options.All(option => option.Name is "where" or "from" or "to" or "keep"))
        {
            return doubt;
        }

        var working = Working(doubt.Suggestions);
        if (!doubt.IsAboutCount || read is null || working.Count == 0)
        {
            return doubt with { Suggestions = [.. working] };
        }

        var changing = working.Where(one => one.Failures != reading.History.Data.Failures).ToList();
        return changing.Count == 0 ? null : doubt with { Suggestions = [.. changing.DistinctBy(one => one.Failures)] };
    }

    private List<Suggestion> Working(IEnumerable<Suggestion> suggestions)
    {
        trials = 0;
        return [.. suggestions.SelectMany(suggestion => Tried(suggestion, MostFollowUps)).Take(MostShown)];
    }

    private IEnumerable<Suggestion> Tried(Suggestion suggestion, int followUps)
    {
        if (read is null || suggestion.Failures is not null)
        {
            return [suggestion];
        }

        try
        {
            var isAffordable = ++trials <= MostTrials;
            return isAffordable
                ? [suggestion with { Failures = read(suggestion.AddTo(settings)).History.Data.Failures }]
                : [];
        }
        catch (UnsettledDataException next) when (next.Cure.Length == 0 && followUps > 0)
        {
            bool IsSettled(DataOption option) => suggestion.Options.Any(own => own.Name == option.Name);
            return next.Suggestions
                .Where(answer => !answer.Options.Any(IsSettled))
                .SelectMany(answer => Tried(suggestion.Then(answer), followUps - 1));
        }
        catch (Exception fault) when (fault is BadInputException or UnsettledDataException)
        {
            firstFault ??= $"{fault.Message} {(fault as UnsettledDataException)?.Cure}".TrimEnd();
            return [];
        }
    }
}
