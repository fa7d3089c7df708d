using System.Text.Json;
using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Tables;

/// <summary>What the pages of an API's reply say of the whole list.</summary>
internal sealed class JsonReply
{
    private const string Totals =
        "total totalcount totalsize totalmatches totalresults totalitems issuecount odatacount count";

    private const string Links = "next nextpage nextpagetoken nextlink odatanextlink nextcollectionlink after";
    private const string Groups = "pageinfo paging pagination meta links cursor";

    /// <summary>How many records there are in all; 0 if no page says.</summary>
    public long Total { get; private set; }

    /// <summary>Whether that is only a "count", which some trackers give for the page and not for the whole.</summary>
    public bool IsTotalOfPage { get; private set; }

    /// <summary>The lists of a dump that look equally like the bugs, if there are several. The first is read.</summary>
    public IReadOnlyList<string> LikeLists { get; set; } = [];

    /// <summary>Whether some page says that another follows it.</summary>
    public bool HasNextPage { get; private set; }

    /// <summary>Whether some page says that it is the last.</summary>
    public bool HasLastPage { get; private set; }

    /// <summary>
    /// Takes note of the property that the reader is at. The whole of its value must be in the buffer.
    /// </summary>
    public void Note(Utf8JsonReader reader)
    {
        var key = Words.Key(reader.GetString()!);
        reader.Read();
        switch (reader.TokenType)
        {
            case JsonTokenType.Number when Totals.Has(key) && reader.TryGetInt64(out var total):
                IsTotalOfPage = key == "count" && (Total == 0 || IsTotalOfPage);
                NoteTotal(total);
                break;
            case JsonTokenType.True or JsonTokenType.False when key is "hasnextpage" or "hasmore" or "islast":
                NotePage(isLast: reader.GetBoolean() == (key == "islast"));
                break;
            case JsonTokenType.String or JsonTokenType.Null when Links.Has(key):
                NotePage(isLast: string.IsNullOrEmpty(reader.GetString()));
                break;
            case JsonTokenType.StartObject when Groups.Has(key):
                while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
                {
                    Note(reader);
                    reader.TrySkip();
                }

                break;
        }
    }

    public void NoteTotal(long total) => Total = Math.Max(Total, total);

    private void NotePage(bool isLast) => (HasLastPage, HasNextPage) = (HasLastPage || isLast, HasNextPage || !isLast);
}
