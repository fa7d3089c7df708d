using ReleaseModels.Advice;
using ReleaseModels.Planning;

namespace ReleaseActors.Output.Text;

/// <summary>A small chart of expected cost against release time, in block characters.</summary>
internal static class CostChart
{
    private const int Width = 60, Height = 5;
    private const string Eighths = " ▁▂▃▄▅▆▇█";

    /// <summary>
    /// Costs over this many times the least are cut off, so that the region of the minimum stays readable.
    /// </summary>
    private const double Tallest = 2;

    /// <summary>The chart is at least this share of the least cost tall, so that a flat cost looks flat.</summary>
    private const double Flattest = 0.25;

    public static void Write(TextWriter output, Plan plan, double? chosen, TimeWords words)
    {
        var (from, to) = CostCurve.Span(plan, chosen);
        var model = new CostModel(plan);
        var times = Enumerable.Range(0, Width).Select(i => from + (to - from) * i / (Width - 1));
        var costs = times.Select(time => model.Probe(time).Cost).ToArray();
        var chosenCost = chosen is { } time ? model.Probe(time).Cost : costs.Min();
        var least = Math.Min(costs.Min(), chosenCost);
        var most = Math.Min(costs.Max(), Math.Max(least + (Tallest - 1) * Math.Abs(least), chosenCost));
        most = Math.Max(most, least + Flattest * Math.Abs(least));
        var levels = Array.ConvertAll(costs, cost => EighthsHigh(cost, least, most));
        var margin = Math.Max(words.Cost(most).Length, words.Cost(least).Length) + 2;
        for (var row = Height - 1; row >= 0; row--)
        {
            var label = row == Height - 1 ? words.Cost(most) : row == 0 ? words.Cost(least) : "";
            var blocks = string.Concat(levels.Select(level => Eighths[Math.Clamp(level - 8 * row, 0, 8)]));
            output.WriteLine($"{label.PadLeft(margin)} │{blocks}".TrimEnd());
        }

        var mark = chosen is { } at ? (int)Math.Round((at - from) / (to - from) * (Width - 1)) : -1;
        var axis = string.Concat(Enumerable.Range(0, Width).Select(i => i == mark ? '▲' : '─'));
        var labels = Labels(words.Brief(from), chosen is { } shown ? words.Brief(shown) : "", words.Brief(to), mark);
        output.WriteLine($"{new string(' ', margin)} └{axis}");
        output.WriteLine($"{new string(' ', margin + 2)}{labels}");
    }

    private static int EighthsHigh(double cost, double least, double most)
    {
        var share = most > least ? Math.Min(1, (cost - least) / (most - least)) : 0;
        return 1 + (int)Math.Round(share * (8 * Height - 1));
    }

    /// <summary>The two ends' labels, and the middle one under its mark if there is room.</summary>
    private static string Labels(string left, string middle, string right, int mark)
    {
        var start = mark - middle.Length / 2;
        var hasRoom = start > left.Length && start + middle.Length + right.Length < Width;
        var before = hasRoom ? left.PadRight(start) + middle : left;
        return before + right.PadLeft(Width - before.Length);
    }
}
