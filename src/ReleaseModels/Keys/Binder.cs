namespace ReleaseModels.Keys;

/// <summary>
/// Resolves a plan's names once, checking each key as it is taken. It lives only as long as one binding.
/// </summary>
internal sealed class Binder
{
    private readonly ICalendar? calendar;
    private readonly List<string> varied;
    private readonly Key?[] variedKeys;
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, double> values = [];
    private int variedTaken;

    /// <param name="settings">The plan.</param>
    /// <param name="calendar">The calendar, if the data has one.</param>
    /// <param name="varied">The keys whose values come with each point. They count as written in the plan.</param>
    public Binder(Settings settings, ICalendar? calendar, IReadOnlyList<string> varied)
    {
        (this.calendar, this.varied, variedKeys) = (calendar, [.. varied], new Key?[varied.Count]);
        Settings = settings.Without("study");
        foreach (var name in varied.Where(name => settings.Find(name) is null))
        {
            var origin = settings.Under($"study.vary.{name}").FirstOrDefault()?.Origin ?? settings.Source;
            Settings = Settings.With(new(name, new Value.Number(double.NaN), origin));
        }
    }

    public Settings Settings { get; }

    /// <summary>The testing time in one unit of a span that is written in calendar time, as a warranty is.</summary>
    public double WorkingShare => calendar?.WorkingShare ?? 1;

    public bool Has(string name) => Settings.Has(name);

    /// <summary>
    /// Refuses a key that is not among <paramref name="known"/>. The reader of the data checks the keys of
    /// <c>[data]</c>.
    /// </summary>
    public void RefuseUnknown(IReadOnlyCollection<string> known)
    {
        foreach (var setting in Settings.All.Where(setting => !known.Contains(setting.Key) && !IsData(setting.Key)))
        {
            if (known.FirstOrDefault(name => Settings.IsUnder(name, setting.Key)) is not { } inner)
            {
                throw setting.Refuse("there is no such key", $"Did you mean {Suggest(setting.Key, known)}?");
            }

            if (setting.Value is not Value.EmptyTable)
            {
                throw setting.Refuse("this is a table, not a single value", $"Set a key inside it, such as {inner}.");
            }
        }
    }

    /// <summary>A number that must be there, unless it has a default.</summary>
    public Slot Required(Key key) => Optional(key) is { IsGiven: true } slot
        ? slot
        : throw Settings.Refuse(key.Name, "this key is missing", $"Add it, as {key.Domain.Description}.");

    public Slot Optional(Key key)
    {
        taken.Add(key.Name);
        var place = varied.IndexOf(key.Name);
        var value = Settings.Find(key.Name) is { } setting && !IsStandIn(setting, place)
            ? Read(key, setting)
            : key.Default ?? double.NaN;
        values[key.Name] = value;
        if (place >= 0)
        {
            variedKeys[place] = key;
            variedTaken++;
        }

        return new(place, value);
    }

    /// <summary>
    /// Accepts a number that the plan's other keys make idle, so that one <c>--set</c> can switch between them. It
    /// cannot be varied.
    /// </summary>
    public void Idle(Key key)
    {
        if (!varied.Contains(key.Name))
        {
            Optional(key);
        }
    }

    /// <summary>Accepts a key that has done its work before the binding. It cannot be varied.</summary>
    public void Skip(string name)
    {
        if (!varied.Contains(name))
        {
            taken.Add(name);
        }
    }

    /// <summary>One of several words; the first is the default.</summary>
    public string Choice(string name, params string[] choices) => Choice(name, choices, word => word);

    /// <summary>The same, where a word that is none of them may be another name for one.</summary>
    public string Choice(string name, string[] choices, Func<string, string> resolve) => Take(name) switch
    {
        null => choices[0],
        { Value: Value.Text { Content: var text } } when choices.Contains(text) => text,
        { Value: Value.Text { Content: var text } } when choices.Contains(resolve(text)) => resolve(text),
        { Value: Value.Text { Content: var text } } setting =>
            throw setting.Refuse(
                $"\"{text}\" is not known",
                $"{Spelling.Guess(text, choices)}The choices are {string.Join(", ", choices)}."),
        var setting =>
            throw setting.Refuse(
                "this key takes a word, not a number or a list", $"Give one of {string.Join(", ", choices)}."),
    };

    public bool Flag(string name) => Take(name) switch
    {
        null => false,
        { Value: Value.Flag flag } => flag.On,
        var setting => throw setting.Refuse("this key is a switch", "Give true or false, with no quotes."),
    };

    public void Exclusive(string first, string second)
    {
        if (Has(first) && Has(second))
        {
            throw Settings.Refuse(second, $"it cannot be given together with {first}", "Remove one of the two.");
        }
    }

    /// <summary>
    /// Binds one part of the plan. If none of its keys is varied, it is made here, once, and so checked at once.
    /// </summary>
    public Recipe<T> Part<T>(Func<Binder, Recipe<T>> bind)
    {
        var before = variedTaken;
        var recipe = bind(this);
        if (variedTaken > before)
        {
            return recipe;
        }

        var part = Placed(() => recipe([]));
        return _ => part;
    }

    /// <summary>Runs a check that knows only key names, and adds to its refusal where the key was written.</summary>
    public T Placed<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (BadInputException refusal) when (!refusal.Where.Contains(':'))
        {
            throw Settings.Refuse(refusal.Where, refusal.Why, refusal.Cure);
        }
    }

    /// <summary>
    /// Refuses any key that nothing took, and gives what a solver needs to know of the keys that were.
    /// </summary>
    public BoundKeys Finish()
    {
        if (Settings.All.FirstOrDefault(IsUnused) is { } unused)
        {
            var cure = varied.Contains(unused.Key) ? "Vary a number that it does use." : "Remove it.";
            throw unused.Refuse("this plan never uses this key", cure);
        }

        return new([.. variedKeys.OfType<Key>()], values);

        bool IsUnused(Setting setting)
        {
            var isOurs = setting.Value is not Value.EmptyTable && !IsData(setting.Key);
            return !taken.Contains(setting.Key) && (isOurs || varied.Contains(setting.Key));
        }
    }

    private static bool IsData(string name) => name == "data" || Settings.IsUnder(name, "data");

    private static bool IsStandIn(Setting setting, int place) =>
        place >= 0 && setting.Value is Value.Number { Amount: double.NaN };

    /// <summary>
    /// A key spelt rightly but in the wrong section is a likelier slip than one with many wrong letters.
    /// </summary>
    private static string Suggest(string written, IReadOnlyCollection<string> known)
    {
        var nearest = Spelling.Nearest(written, known);
        var leaf = written[(written.LastIndexOf('.') + 1)..];
        var misplaced = known.Where(name => name.EndsWith($".{leaf}", StringComparison.Ordinal)).ToList();
        var isFarOff = Spelling.Edits(written, nearest) > 2;
        return misplaced.Count > 0 && isFarOff ? Spelling.Nearest(written, misplaced) : nearest;
    }

    private Setting? Take(string name)
    {
        taken.Add(name);
        return Settings.Find(name);
    }

    private double Read(Key key, Setting setting)
    {
        var value = setting.Value switch
        {
            Value.Number number => number.Amount,
            Value.Date date when key.Domain == Domain.Instant =>
                calendar?.TimeOf(date.Day) ?? throw setting.Refuse(
                    "this is a date, but the data has no dates", "Give a time, in the data's own unit."),
            _ =>
                throw setting.Refuse(
                    $"{setting.Value} is not a number", $"Give {key.Domain.Description}, with no quotes or unit."),
        };
        var fault = setting.Value is Value.Date ? "before testing began" : "out of range";
        return key.Domain.Holds(value)
            ? value
            : throw setting.Refuse($"{setting.Value} is {fault}", $"Give {key.Domain.Description}.");
    }
}
