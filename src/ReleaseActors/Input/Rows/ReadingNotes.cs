using ReleaseActors.Input.Suggestions;

namespace ReleaseActors.Input.Rows;

/// <summary>What the user is told about a reading, gathered as it goes.</summary>
internal sealed class ReadingNotes
{
    private readonly OrderedDictionary<(string Noun, string Reason), long> leftOut = [];
    private readonly OrderedDictionary<(string Noun, string Reason), long> skipped = [];

    public List<Doubt> Doubts { get; } = [];

    /// <summary>Options that are worth a question from <c>init</c>, but no warning.</summary>
    public List<Doubt> Offers { get; } = [];

    public long RowsLeftOut => leftOut.Values.Sum();

    /// <summary>
    /// "Left out 3 rows after 2024-06-15. Skipped 1 total row.", after a space; empty if nothing was.
    /// </summary>
    public string Omissions => Sentence("Left out", leftOut) + Sentence("Skipped", skipped);

    /// <summary>Notes rows of data that are not counted.</summary>
    public void LeaveOut(string noun, string reason, long count) =>
        leftOut[(noun, reason)] = leftOut.GetValueOrDefault((noun, reason)) + count;

    /// <summary>Notes rows that are not data.</summary>
    public void Skip(string noun, string reason = "", long count = 1)
    {
        if (count > 0)
        {
            skipped[(noun, reason)] = skipped.GetValueOrDefault((noun, reason)) + count;
        }
    }

    public void Warn(string code, string text, params IEnumerable<Suggestion> suggestions) =>
        Doubts.Add(new Doubt(code, text, [.. suggestions]));

    public void Offer(string code, string text, Suggestion suggestion) => Offers.Add(new(code, text, [suggestion]));

    public bool HasWarned(string code) => Doubts.Exists(doubt => doubt.Code == code);

    private static string Sentence(string verb, OrderedDictionary<(string Noun, string Reason), long> rows)
    {
        var parts = rows.Select(kind => $"{Phrase.Count(kind.Value, kind.Key.Noun)} {kind.Key.Reason}".TrimEnd());
        return rows.Count == 0 ? "" : $" {verb} {string.Join(", ", parts)}.";
    }
}
