using ReleaseActors.Output.Text;
using ReleaseModels;
using ReleaseModels.Advice;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Export;

/// <summary>The CSV file of <c>plan --curve</c>: the outlook at each release time.</summary>
internal static class CurveFile
{
    private const int Rows = 400;

    public static void Write(TextWriter file, Plan plan, double? chosen, TimeWords words)
    {
        var columns = ColumnsOf(plan);
        var names = string.Join(',', columns.Select(column => column.Name));
        file.WriteLine($"time,{(words.HasDates ? "date," : "")}{names},allowed");
        foreach (var (outlook, isAllowed) in CostCurve.At(plan, CostCurve.Times(plan, chosen, Rows)))
        {
            var date = words.HasDates ? words.Date(outlook.Time) + "," : "";
            var values = string.Join(',', columns.Select(column => Cell(column.Of(ReleaseFigures.Of(plan, outlook)))));
            file.WriteLine($"{Figure.Exact(outlook.Time)},{date}{values},{(isAllowed ? 1 : 0)}");
        }
    }

    private static string Cell(double value) => double.IsFinite(value) ? Figure.Exact(value) : "";

    /// <summary>Those that every plan has come first. Quantiles would take too long.</summary>
    private static List<Result> ColumnsOf(Plan plan)
    {
        bool IsAsked(Result result) => result.Needs switch
        {
            null => result != Results.ReleaseTime,
            "reliability" => plan.Reliability is not null,
            "risk" => plan.Risk is not null,
            "risk.margin" => plan.Risk?.Margin is not null,
            "risk.budget" => plan.Risk?.Budget is not null,
            _ => false,
        };
        var table = Results.Table(plan.Costs.Select(term => term.Name), []);
        return [.. table.Where(IsAsked).OrderBy(result => result.Needs is not null)];
    }
}
