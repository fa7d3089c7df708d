using System.Runtime.CompilerServices;
using ReleaseModels.Costs;
using ReleaseModels.Keys;
using ReleaseModels.Numerics.Generic;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseModels.Solving;

/// <summary>The part of the table of results that a plan's rows hold.</summary>
internal sealed class RowLayout
{
    private readonly (int Place, Result.Getter Of)[] ofSearch, ofRisk;
    private readonly int time, cost;
    private readonly bool hasQuantiles;

    /// <param name="binder">The plan's keys.</param>
    /// <param name="table">Its results, with those that it does not ask for.</param>
    public RowLayout(Binder binder, ImmutableArray<Result> table)
    {
        hasQuantiles = binder.Flag(RiskSettings.StudyQuantilesName);
        var results = table.Where(IsAsked).Index().ToList();
        Columns = [.. results.Select(result => result.Item.Name)];
        ofSearch = [.. results.Where(result => !result.Item.IsOfRisk).Select(result => (result.Index, result.Item.Of))];
        ofRisk = [.. results.Where(result => result.Item.IsOfRisk).Select(result => (result.Index, result.Item.Of))];
        (time, cost) = (Results.ReleaseTime.PlaceIn(Columns), Results.ExpectedCost.PlaceIn(Columns));

        bool IsAsked(Result result) => result.Needs is not { } key
            || (binder.Has(key) && binder.Settings.Find(key)?.Value is not Value.Flag { On: false });
    }

    public ImmutableArray<string> Columns { get; }

    public bool HasRisk => ofRisk.Length > 0;

    public double CostIn(ReadOnlySpan<double> row) => row[cost];

    /// <summary>Fills all of a row but its risks.</summary>
    public void Fill(Span<double> row, in CostModel model, double release) => Fill(row, ofSearch, model, release, null);

    /// <summary>The same from one of four moments, and the terms' values then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Span<double> row, Plan plan, in Moment<Quad> moment, ReadOnlySpan<double> terms, int lane) =>
        Write(row, ofSearch, FiguresOf(plan, moment, lane, terms, null));

    /// <summary>Fills the risks of a row that has its time, if the plan has any there.</summary>
    public void FillRisks(Span<double> row, in CostModel model)
    {
        if (Planner.Risks(model, row[time], hasQuantiles) is { } risks)
        {
            Fill(row, ofRisk, model, row[time], risks);
        }
    }

    private static void Fill(
        Span<double> row, (int, Result.Getter)[] results, in CostModel model, double release, RiskFigures? risks)
    {
        var (moment, costs) = (model.At(release), model.Plan.Costs);
        Span<double> terms = stackalloc double[costs.Length];
        for (var i = 0; i < terms.Length; i++)
        {
            terms[i] = costs[i].At(moment).Value;
        }

        Write(row, results, FiguresOf(model.Plan, moment, 0, terms, risks));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReleaseFigures FiguresOf<T>(
        Plan plan, scoped in Moment<T> moment, int lane, ReadOnlySpan<double> terms, RiskFigures? risks)
        where T : struct => new()
        {
            Plan = plan,
            Time = Lanewise.InLane(moment.Time, lane),
            Terms = terms,
            FaultsFound = moment.Found[lane].Value,
            FieldFaults = moment.Field[lane].Value,
            Reliability = 1 - moment.Unreliability[lane].Value,
            Risk = risks,
        };

    private static void Write(Span<double> row, (int, Result.Getter)[] results, in ReleaseFigures figures)
    {
        foreach (var (place, of) in results)
        {
            row[place] = of(figures);
        }
    }
}
