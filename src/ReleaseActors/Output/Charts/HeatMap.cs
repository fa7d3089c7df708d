using ReleaseActors.Store;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Designs;

namespace ReleaseActors.Output.Charts;

/// <summary>The results of a grid over two keys: the first key across, and the second up.</summary>
internal sealed class HeatMap
{
    /// <summary>A key with more values than this is shown at this many of them, evenly spread.</summary>
    private const int MostLevels = 50;

    /// <summary>Up to this many cells across and up have room for their values.</summary>
    private const int MostWrittenAcross = 8, MostWrittenUp = 14;

    private const string Grey = "#d5d5d5";

    /// <summary>From light to dark, so that the order survives a grey printer and colour blindness.</summary>
    private static readonly ImmutableArray<(int R, int G, int B)> Ramp =
        [(247, 250, 222), (168, 221, 181), (72, 168, 196), (34, 94, 168), (16, 36, 96)];

    private readonly Grid grid;
    private readonly ImmutableArray<string> columns;
    private readonly int[] across, up;
    private readonly Dictionary<long, (PointStatus Status, double[] Results)?> cells;

    public HeatMap(StoredStudy study, Grid grid)
    {
        (this.grid, columns) = (grid, study.Definition.Columns);
        (across, up) = (Spread(grid.Levels[0].Length, MostLevels), Spread(grid.Levels[1].Length, MostLevels));
        var wanted = across.SelectMany(i => up.Select(j => IndexOf(i, j))).ToArray();
        cells = wanted.ToDictionary(index => index, _ => default((PointStatus, double[])?));
        foreach (var block in study.Blocks())
        {
            foreach (var index in wanted.Where(index => index >= block.Start && index < block.End))
            {
                var row = (int)(index - block.Start);
                cells[index] = (block.Statuses[row], [.. columns.Select((_, column) => block.ValueAt(row, column))]);
            }
        }
    }

    public bool IsThinned => cells.Count < grid.Count;

    public Html Draw(Measure measure)
    {
        var values = cells.Keys.Select(index => ValueAt(index, measure)).ToList();
        var known = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        var (least, most) = (known.Min(), known.Max());
        var plot = new Plot(AxisOf(0, across, MostWrittenAcross), AxisOf(1, up, MostWrittenUp));
        var places = from column in across.Index() from row in up.Index() select (column, row);
        foreach (var ((x, i), (y, j)) in places)
        {
            var value = ValueAt(IndexOf(i, j), measure);
            var hasAnswer = double.IsFinite(value);
            var text = hasAnswer ? measure.Show(value) : cells[IndexOf(i, j)]?.Status.Name() ?? "not done";
            var share = most > least ? (value - least) / (most - least) : 0;
            plot.Cell(x, x + 1, y, y + 1, hasAnswer ? Colour(share) : Grey, $"{Level(0, i)}, {Level(1, j)}: {text}");
            if (across.Length <= MostWrittenAcross && up.Length <= MostWrittenUp)
            {
                var (isDark, isCrowded) = (share > 0.58, across.Length * text.Length > 26);
                plot.Label(x + 0.5, y + 0.5, text, $"{(isDark ? "light" : "")} {(isCrowded ? "roomy" : "")}");
            }
        }

        var colours = string.Join(',', Ramp.Select((_, i) => Colour(i / (Ramp.Length - 1.0))));
        var gradient = Html.Of($"""<i class="ramp" style="background:linear-gradient(90deg,{colours})"></i>""");
        var ramp = Html.Of($"<span>{measure.Show(least)}{gradient}{measure.Show(most)}</span>");
        var gaps = values.TrueForAll(double.IsFinite) ? Html.None : Plot.Key("missing", "no answer");
        return plot.Draw($"The {measure.Name} at each pair of values", "tall heat", Html.Of($"{ramp}{gaps}"));
    }

    private static int[] Spread(int count, int most) => count <= most
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, most).Select(i => (int)Math.Round((count - 1.0) * i / (most - 1)))];

    private static string Colour(double share)
    {
        var place = Math.Min((int)(share * (Ramp.Length - 1)), Ramp.Length - 2);
        var (from, to, along) = (Ramp[place], Ramp[place + 1], share * (Ramp.Length - 1) - place);
        return $"#{Mixed(from.R, to.R):x2}{Mixed(from.G, to.G):x2}{Mixed(from.B, to.B):x2}";

        int Mixed(int first, int second) => (int)Math.Round(first + (second - first) * along);
    }

    private long IndexOf(int first, int second) => (long)first * grid.Levels[1].Length + second;

    private double ValueAt(long index, Measure measure) =>
        cells[index] is { Status: PointStatus.Ok, Results: var results }
            ? results[measure.Result.PlaceIn(columns)]
            : double.NaN;

    private string Level(int factor, int place) =>
        DriverCharts.Level(grid.Factors[factor].Label(grid.Levels[factor][place]));

    private Axis AxisOf(int factor, int[] shown, int mostTicks)
    {
        var ticks = Spread(shown.Length, mostTicks).Select(place => (place + 0.5, Level(factor, shown[place])));
        return new(0, shown.Length, grid.Factors[factor].Key, [.. ticks]) { NamesColumns = shown.Length <= mostTicks };
    }
}
