using ReleaseModels.Keys;

namespace ReleaseActors.Input.Suggestions;

/// <summary>Options that would read a file another way.</summary>
/// <param name="When">When to use them, as the start of a sentence: "If they are gaps".</param>
/// <param name="Options">The options, all to be added.</param>
internal sealed record Suggestion(string When, ImmutableArray<DataOption> Options)
{
    public Suggestion(string when, string name, string value)
        : this(when, [new DataOption(name, value)])
    {
    }

    public Suggestion(string when, Condition where)
        : this(when, [where.Option])
    {
    }

    /// <summary>How many failures the file gives with these options. If that is known, they are not tried.</summary>
    public long? Failures { get; init; }

    public string Flags => string.Join(' ', Options);

    public Suggestion And(string name, string value) => this with { Options = Options.Add(new(name, value)) };

    /// <summary>This, and the answer to the question that it leads to.</summary>
    public Suggestion Then(Suggestion next) =>
        new($"{When}, and {char.ToLowerInvariant(next.When[0])}{next.When[1..]}", Options.AddRange(next.Options));

    public Settings AddTo(Settings settings) => Options.Aggregate(settings, (so, option) => option.AddTo(so));

    /// <summary>The advice in words. A remark follows the options, so that no full stop is copied with them.</summary>
    public string Sentence(bool isForPlan)
    {
        var result = Failures is { } failures ? Phrase.Count(failures, "failure") : "not tried, for the data's size";
        var keys = string.Join(" and ", Options.Select(option => "data." + option.Name).Distinct());
        return $"{When}, add {Flags} ({result}{(isForPlan ? $"; in a plan, {keys}" : "")}).";
    }

    /// <summary>Some words, and then the advice.</summary>
    public static string After(string words, IEnumerable<Suggestion> suggestions, bool isForPlan) =>
        string.Join(' ', suggestions.Select(suggestion => suggestion.Sentence(isForPlan)).Prepend(words)).Trim();
}
