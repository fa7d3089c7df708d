using ReleaseActors.Input.Meaning;
using ReleaseModels;

namespace ReleaseActors.Input.Failures;

/// <summary>The failures and the effort in each row, from columns that give them per interval or as running totals.</summary>
internal static class CountColumns
{
    /// <summary>Counts that never fall over this many rows are more likely a running total than a run of bad luck.</summary>
    private const int Suspicious = 8;

    /// <summary>The failures of each row. <paramref name="order"/> lists the rows in order of time, where the file does not.</summary>
    public static List<double> Failures(Body body, int[]? order = null)
    {
        var (count, total, options) = (body.Layout.Count, body.Layout.Cumulative, body.Options);
        var counts = count is null ? null : InOrder(body.CountsOf(count), order);
        if (total is null)
        {
            if (options.Kind is null && counts!.Count >= Suspicious && counts[^1] > 2 * counts[0] && counts.Zip(counts.Skip(1)).All(pair => pair.First <= pair.Second))
            {
                body.Notes.Warn("looks-cumulative",
                    $"{count} never falls. It is read as the failures in each interval; if it is a running total, add {options.Spell("kind", "cumulative")}.");
            }

            return counts!;
        }

        var totals = InOrder(body.CountsOf(total), order);
        var steps = Steps(totals);
        if (counts is not null && Enumerable.Range(0, steps.Count).FirstOrDefault(i => steps[i] != counts[i], -1) is >= 0 and var odd)
        {
            throw body.Refuse(
                order?[odd] ?? odd,
                $"{count} has {counts[odd]}, but {total} goes from {totals[odd] - steps[odd]} to {totals[odd]}",
                $"Correct the one that is wrong, or trust one with {options.Spell("kind", "counts")} or --kind cumulative.");
        }

        return NeverFalling(body, total, steps, order, $"If it has the failures in each interval, add {options.Spell("kind", "counts")}.");
    }

    public static List<double>? Effort(Body body, int[]? order = null) => body.Layout.Effort switch
    {
        null => null,
        { Role: Role.CumulativeEffort } total =>
            NeverFalling(body, total, Steps(InOrder(body.NumbersOf(total), order)), order, "If it has the effort in each interval, call it effort."),
        var effort => InOrder(body.NumbersOf(effort), order),
    };

    public static string Describe(Layout layout) =>
        (layout.Count is null ? $"running totals from {layout.Cumulative}" : $"counts from {layout.Count}")
            + (layout.Effort is null ? "" : $" and effort from {layout.Effort}");

    public static int Whole(double count, Body body) =>
        count <= int.MaxValue
            ? (int)count
            : throw new BadInputException(body.Table.Name, $"an interval has more than {int.MaxValue:N0} failures", "Check the column of counts.");

    private static List<double> InOrder(List<double> values, int[]? order) => order is null ? values : [.. order.Select(row => values[row])];

    private static List<double> Steps(List<double> totals) => [.. totals.Zip(totals.Prepend(0), (now, before) => now - before)];

    private static List<double> NeverFalling(Body body, Column total, List<double> steps, int[]? order, string otherwise) =>
        steps.FindIndex(step => step < 0) is >= 0 and var odd
            ? throw body.Refuse(order?[odd] ?? odd, $"{total} falls by {-steps[odd]:G12}, which a running total cannot", $"Correct it. {otherwise}")
            : steps;
}
