using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Rows;
using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Trackers;

/// <summary>Warns of the rows that were counted, and are probably not faults of the release in hand.</summary>
/// <param name="categories">The values of the rows that were kept.</param>
/// <param name="filters">The user's own choices, which are not questioned.</param>
/// <param name="notes">Takes the warnings.</param>
internal sealed class CensusWarnings(ImmutableArray<Category> categories, List<RowFilter> filters, ReadingNotes notes)
{
    private const string BugsOnly = "To count bugs only";
    private const string LeaveOut = "To leave them out";

    /// <summary>A tracker has a handful of types.</summary>
    private const int MostTypes = 12;

    /// <summary>Fewer bugs than this make no release's history.</summary>
    private const int SmallestRelease = 10;

    /// <summary>The newest release that has enough bugs to fit, or else the one with most.</summary>
    public static string Newest(Category releases)
    {
        var named = releases.Values.Where(value => value.Length > 0).ToList();
        var numbered = named.Where(value => value.Any(char.IsAsciiDigit));
        var large = numbered.Where(value => releases.RowsWith(value) >= 3 * SmallestRelease);
        return large.MaxBy(Words.NaturalKey, StringComparer.Ordinal) ?? numbered.FirstOrDefault() ?? named[0];
    }

    public void Warn()
    {
        var isBugsAlready = filters.Exists(filter => filter.Wanted.Any(IssueTypes.IsBug) || IsTypeChoice(filter))
            || categories.Any(types => types.Column.Field == Field.Type && types.Values.All(IssueTypes.IsBugOfAKind));
        var asked = categories.Where(category => !isBugsAlready || category.Column.Field == Field.Severity);
        var byKind = asked.OrderBy(category => category.Column.Field != Field.Type).Select(OtherWork).OfType<Doubt>();
        var doubts = byKind.ToList();

        // A column that names the bugs settles it, and the others need not be heard.
        var naming = doubts.Find(doubt => doubt.Suggestions is [{ When: BugsOnly }, ..]);
        notes.Doubts.AddRange(naming is null ? doubts.Take(1) : [naming]);
        notes.Doubts.AddRange(categories.Select(Rejected).OfType<Doubt>().Take(2));
        notes.Doubts.AddRange(categories.Select(SeveralReleases).OfType<Doubt>().Take(1));
        if (categories.FirstOrDefault(IsUnresolved) is { } open)
        {
            notes.Warn("only-open", $"No bug has a resolution in {open.Column}, as in Bugzilla's default search. "
                + "The bugs that were fixed count too: search again, with no resolution selected.");
        }
    }

    private static bool IsTypeChoice(RowFilter filter) => filter.Wanted.Any() && filter.Column.Field == Field.Type;

    private static bool IsUnresolved(Category category) =>
        category.Column.Key == "resolution" && category.Rows >= SmallestRelease && category.Values.All("---".Equals);

    private static Doubt NotBugs(string text, params ImmutableArray<Suggestion> suggestions) =>
        new("not-only-bugs", $"Every row is counted as a bug, but {text}.", suggestions) { IsAboutCount = true };

    private bool IsChosen(Category category) =>
        filters.Exists(filter => filter.Wanted.Any() && filter.Column.Index == category.Column.Index);

    private Doubt? OtherWork(Category category)
    {
        var values = category.Values.Where(value => value.Length > 0).ToList();
        var bugs = values.FindAll(IssueTypes.IsBugOfAKind);
        var requests = values.FindAll(IssueTypes.IsPlainlyRequest);
        var plainBugs = values.Where(IssueTypes.IsPlainlyBug).Sum(category.RowsWith);
        return category.Column.Field switch
        {
            Field.Type => ByType(category, values, bugs),
            Field.Labels => ByLabel(category, values, bugs),
            _ when IsChosen(category) => null,
            Field.Unknown when plainBugs > 0 && (requests.Count > 0 || values.Count <= MostTypes) =>
                ByType(category, values, bugs),
            Field.Unknown when FieldNames.SaysType(category.Column.Name) && values.Exists(IssueTypes.IsOtherType)
                && (bugs.Count > 0 || !values.Exists(IssueTypes.IsDefectClass)) => ByType(category, values, bugs),
            Field.Unknown or Field.Severity or Field.Status when requests.Count > 0 => NotBugs(
                $"{category.Column} has {category.Listed(requests)}",
                new Suggestion(LeaveOut, category.Without(requests))),
            Field.Unknown => ByService(category, values),
            _ => null,
        };
    }

    /// <summary>
    /// "Accounts" alone may be a component, so some value must say that it is a request or an incident.
    /// </summary>
    private static Doubt? ByService(Category kinds, List<string> values)
    {
        var (services, faults) = (values.FindAll(IssueTypes.IsService), values.FindAll(IssueTypes.NamesAFault));
        var isDesk = faults.Count > 0 ? services.Count > 0 : services.Count > 1 && services.Exists(IssueTypes.IsAsked);
        Suggestion[] only = faults.Count > 0 ? [new(BugsOnly, kinds.Only(faults))] : [];
        return isDesk && services.Count < values.Count
            ? NotBugs($"{kinds.Column} has {kinds.Listed(services)}", [new(LeaveOut, kinds.Without(services)), .. only])
            : null;
    }

    private static Doubt? ByType(Category types, List<string> values, List<string> bugs)
    {
        var work = values.FindAll(value => IssueTypes.IsOtherType(value) || IssueTypes.IsService(value));
        var others = values.Except(bugs).ToList();
        var has = $"{types.Column} also has {types.Listed(others)}";

        // A tracker has one plain name for a bug. Several names of faults, and no other work, are classes of defect.
        var namesClasses = others.Exists(IssueTypes.IsDefectClass)
            || (values.Exists(IssueTypes.NamesAFault) && !values.Exists(IssueTypes.IsPlainlyBug) && values.Count > 2);
        if (others.Count == 0 || (work.Count == 0 && namesClasses))
        {
            return null;
        }

        if (bugs.Count > 0)
        {
            var butWork = new Suggestion($"To leave out only {Phrase.List(work)}", types.Without(work));
            return NotBugs(has, [new(BugsOnly, types.Only(bugs)), .. work.Count > 0 ? [butWork] : (Suggestion[])[]]);
        }

        if (work.Count == values.Count)
        {
            return NotBugs($"{types.Column} has only {types.Listed(work)}. Check that this is the right export");
        }

        var eachType = values.Select(type => new Suggestion($"If {Phrase.Quote(type)} is the bugs", types.Only(type)));
        var unknown = $"All rows are counted, which is right if these are classes of defect: {types.Column} has";
        return work.Count > 0
            ? NotBugs($"{types.Column} has {types.Listed(work)}", new Suggestion(LeaveOut, types.Without(work)))
            : values.Count is > 1 and <= MostTypes
                ? NotBugs("", [.. eachType]) with { Text = $"{unknown} {types.Listed(values)}." }
                : null;
    }

    private Doubt? ByLabel(Category labels, List<string> values, List<string> bugs)
    {
        var work = values.FindAll(IssueTypes.IsOtherWork);
        var namesBugs = values.Exists(IssueTypes.IsBug) && !IsChosen(labels);
        if (bugs.Exists(bug => labels.RowsWith(bug) >= labels.Rows) || (work.Count == 0 && !namesBugs))
        {
            return null;
        }

        var leaveOut = new Suggestion($"To leave out only {Phrase.List(work.Take(MostTypes))}", labels.Without(work));
        Suggestion[] butWork = work.Count > 0 ? [leaveOut] : [];
        var also = work.Count > 0 ? $", and others have {labels.Listed(work)}" : "";
        return namesBugs
            ? NotBugs(
                $"in {labels.Column} only some have {labels.Listed(bugs)}{also}",
                [new(BugsOnly, labels.Only(bugs)), .. butWork])
            : NotBugs($"{labels.Column} has {labels.Listed(work)}", leaveOut with { When = LeaveOut });
    }

    private Doubt? Rejected(Category category)
    {
        var rejected = category.Values.Where(Resolutions.IsRejection).ToList();
        var dismissed = category.Values.Where(Resolutions.IsDismissal).ToList();
        List<string> both = [.. rejected, .. dismissed];
        if (both.Count == 0 || (IsChosen(category) && category.Column.Field != Field.Labels))
        {
            return null;
        }

        var all = new Suggestion(both.Count > 1 ? "To leave them all out" : LeaveOut, category.Without(both));
        var certain = new Suggestion($"To leave out {Phrase.List(rejected)}", category.Without(rejected));
        var text = $"Reports that may be no new fault are counted: {category.Column} has {category.Listed(both)}.";
        return new("rejected-reports", text, rejected.Count > 0 && dismissed.Count > 0 ? [certain, all] : [all]);
    }

    private Doubt? SeveralReleases(Category releases)
    {
        var isAnyChosen = categories.Any(
            other => other.Column.Field is Field.Version or Field.Milestone && IsChosen(other));
        var large = releases.Values.Count(value => value.Length > 0 && releases.RowsWith(value) >= SmallestRelease);
        if (releases.Column.Field != Field.Version || isAnyChosen || large < 2)
        {
            return null;
        }

        var newest = Newest(releases);
        return new(
            "several-releases",
            "The bugs of several releases are counted as one history: "
                + $"{releases.Column} has {releases.Listed(releases.Values)}.",
            [new($"To count one, such as {Phrase.Quote(newest)}", releases.Only(newest))]);
    }
}
