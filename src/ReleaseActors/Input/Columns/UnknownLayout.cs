using ReleaseActors.Input.Suggestions;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Columns;

/// <summary>The question to ask of a table in which no column is known, from what its columns hold.</summary>
/// <param name="table">The table.</param>
/// <param name="layout">Its columns, none in use.</param>
/// <param name="found">The columns that could say when each bug was found.</param>
internal sealed class UnknownLayout(Table table, ColumnLayout layout, FoundDate found)
{
    private const string ExportAgain =
        "Export it again with the date of creation: the column Created or Opened. In Jira, choose all fields.";

    private readonly List<Column> numbers = [.. layout.All.Where(column => column.Content == Content.Numbers)];
    private readonly string names = Phrase.List(layout.All.Select(column => column.Name));

    /// <summary>The ways to read a column as each interval's failures.</summary>
    public static IEnumerable<Suggestion> AsCounts(Column column)
    {
        var counts = new Suggestion($"If {column} has the counts", "count_column", column.Handle);
        var totals = counts.And("kind", "cumulative") with { When = $"If {column} has the failures so far" };
        return column.CouldBeTotals ? [totals] : column.NeverFalls ? [counts, totals] : [counts];
    }

    /// <summary>The way to read a column as a number for each failure.</summary>
    public static Suggestion AsFailures(Column column) => column.NeverFalls
        ? AsTimes(column)
        : new Suggestion($"If {column} has the gaps between failures", "time_column", column.Handle)
            .And("kind", "gaps");

    public UnsettledDataException Question()
    {
        var dates = Phrase.List(
            layout.All.Where(column => column.Content == Content.Dates).Select(column => column.Handle));
        if (dates.Length > 0)
        {
            static Suggestion AsFound(Column date) => new($"If {date} does", "date_column", date.Handle);
            const string Unknown = "no column is known to say when each bug was found";
            return found.Candidates.Count > 0 ? Ask(Unknown, "", found.Candidates.Select(AsFound))
                : found.Fallbacks.Any() ? Ask(Unknown, "", found.Fallbacks.Select(AsFound))
                : Ask($"its only dates are in {dates}, which is not when each bug was found", ExportAgain, []);
        }

        if (table.IsJson && layout.All is [_, ..] && layout.All.All(column => "id key self expand url".Has(column.Key)))
        {
            const string Cure = "Ask the API for more, as Jira's fields=created does; or use `release-actors pull`.";
            return Ask("the reply has only each bug's id", Cure, []);
        }

        if (layout.LooksLikeBugs && layout.All.Any(column => column.Content == Content.Text))
        {
            var clocks = numbers.Where(column => column is { CouldBeTimes: true, Role: Role.Unknown })
                .Where(column => names.Length > 0 || !column.IsIdentifier);
            return Ask("it lists bugs, but no column says when each was created", ExportAgain, clocks.Select(AsTimes));
        }

        return numbers.FindAll(column => column.Role == Role.Unknown || layout.All.Length == 1) switch
        {
            [var only] => Ask(
                $"the numbers in {only} could be failure times, gaps between failures, or counts per interval",
                "",
                Kinds(only)),
            [_, _, _, ..] when table.Head.Count <= 3 && names.Length == 0 =>
                Ask(
                    "the numbers run across the page",
                    "Put each failure or interval on a row of its own, under a header.",
                    []),
            [_, _, ..] when names.Length == 0 => Ask("the columns have no header", "", ByShape()),
            _ => Ask(
                "no column is known to hold times, gaps, counts or dates; "
                    + $"the header is {(names == "" ? "missing" : names)}",
                "Head the columns time and count, or time alone for a row per failure."
                    + (table.Guessed is null ? "" : " If the names look garbled, give the code page (--encoding)."),
                ByShape()),
        };
    }

    private static Suggestion AsTimes(Column column) =>
        new Suggestion($"If {column} has the time of each failure", "time_column", column.Handle).And("kind", "times");

    private static IEnumerable<Suggestion> Kinds(Column column)
    {
        yield return new("If they are times", "kind", "times");
        if (!column.IsIdentifier && !column.IsSerial)
        {
            yield return new("If they are gaps", "kind", "gaps");
            yield return new("If they are counts", "kind", "counts");
            yield return new("If they are the failures so far", "kind", "cumulative");
        }
    }

    private IEnumerable<Suggestion> ByShape()
    {
        var isBarePair = names.Length == 0 && layout.All.Length == 2 && numbers.Count == 2;
        var clock = numbers.Find(column =>
            column.CouldBeEnds && !(column.IsIdentifier && names.Length == 0 && !isBarePair));
        foreach (var column in numbers.Where(column => clock is not null && column != clock && column.CouldBeCounts))
        {
            var (kind, what) = column.CouldBeTotals ? ("cumulative", "the failures so far") : ("counts", "the counts");
            var byKind = new Suggestion($"If {clock} has the time and {column} {what}", "kind", kind);
            yield return isBarePair && clock!.Index == 0
                ? byKind
                : byKind.And("time_column", clock!.Handle).And("count_column", column.Handle);
        }

        foreach (var column in numbers.Where(column => !column.IsSerial && !column.IsIdentifier))
        {
            yield return AsFailures(column);
        }

        if (isBarePair && table.Separator == ',')
        {
            yield return new("If it is one column with decimal commas", "decimal", "comma");
        }
    }

    private UnsettledDataException Ask(string why, string cure, IEnumerable<Suggestion> suggestions) =>
        new(table.Name, why, cure, suggestions);
}
