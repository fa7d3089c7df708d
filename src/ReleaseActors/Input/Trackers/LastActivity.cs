using ReleaseActors.Input.Cells;
using ReleaseActors.Input.Columns;
using ReleaseActors.Input.Tables;

namespace ReleaseActors.Input.Trackers;

/// <summary>The last day on which a bug was changed or closed. The export was made no earlier.</summary>
internal sealed class LastActivity(ColumnLayout layout)
{
    private const int MostColumns = 4;

    private readonly int today = CalendarKeys.Today.DayNumber;
    private readonly int[] last = new int[Enum.GetValues<DateOrder>().Length];

    private readonly Column[] columns =
    [
        .. layout.All
            .Where(column => layout.IsBugList && column.Index != layout.Leading.Index && !column.IsNested)
            .Where(column =>
                column.Content != Content.Text && DateNames.SaysDone(column.Name) && column.Key != "pulled")
            .Where(column => column.Content != Content.Numbers || column.Role == Role.Changed)
            .Take(MostColumns),
    ];

    private readonly Column? pulled = layout.All.FirstOrDefault(column => layout.IsBugList && column.Key == "pulled");

    /// <summary>The day on which <c>pull</c> wrote the rows; of several files, the oldest's.</summary>
    public int? Pulled { get; private set; }

    public void Add(Row row)
    {
        if (pulled is not null && DateCell.ParseAny(row[pulled.Index]).YearFirst is > 0 and var written)
        {
            Pulled = Math.Min(written, Pulled ?? written);
        }

        foreach (var column in columns)
        {
            var cell = DateCell.ParseAny(row[column.Index]);
            for (var order = 0; order < last.Length; order++)
            {
                var day = cell[(DateOrder)order];
                last[order] = day <= today ? Math.Max(last[order], day) : last[order];
            }
        }
    }

    /// <summary>Its day's number, or 0.</summary>
    public int In(DateOrder order) => last[(int)order];
}
