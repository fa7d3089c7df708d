using System.Runtime.CompilerServices;
using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Planning;
using ReleaseModels.Risk;

namespace ReleaseModels.Solving;

/// <summary>Which results a plan's row holds, and in which order.</summary>
internal sealed class RowLayout
{
    private const int FirstTerm = 2;

    private readonly bool hasReliability, hasMargin, hasBudget;
    private readonly int riskStart, fittedStart;
    private readonly ImmutableArray<string> fitted;

    /// <param name="binder">The plan's keys.</param>
    /// <param name="terms">The names of its cost terms.</param>
    /// <param name="fitted">The parameters of the growth curve that differ from point to point by being fitted.</param>
    public RowLayout(Binder binder, IEnumerable<string> terms, IEnumerable<string> fitted)
    {
        (hasReliability, HasRisk) = (binder.Has("reliability"), binder.Has("risk"));
        (hasMargin, hasBudget) = (binder.Has("risk.margin"), binder.Has("risk.budget"));
        (HasQuantiles, this.fitted) = (binder.Flag(RiskSettings.StudyQuantilesName), [.. fitted]);
        List<string> columns = ["release_time", "expected_cost", .. terms.Select(term => $"cost_terms.{term}")];
        columns.AddRange([.. If(hasReliability, "reliability"), "faults_found", "field_faults"]);
        riskStart = columns.Count;
        columns.AddRange(If(HasRisk, "cost_sd", "risk.over_expected"));
        columns.AddRange([.. If(hasMargin, "risk.over_margin"), .. If(hasBudget, "risk.over_budget")]);
        var quantiles = RiskFigures.Percents.Select(percent => $"cost_quantiles.p{percent}");
        columns.AddRange(If(HasQuantiles, [.. quantiles, "cost_worst_5_percent"]));
        fittedStart = columns.Count;
        Columns = [.. columns, .. this.fitted.Select(name => $"growth.parameters.{name}")];

        static string[] If(bool wanted, params string[] names) => wanted ? names : [];
    }

    public ImmutableArray<string> Columns { get; }

    public bool HasRisk { get; }

    public bool HasQuantiles { get; }

    public void Fill(Span<double> row, in CostModel model, double time)
    {
        var (moment, column) = (model.At(time), FirstTerm);
        foreach (var term in model.Plan.Costs)
        {
            row[column++] = term.At(moment).Value;
        }

        FillAroundTerms(row, model.Plan, time, moment.Unreliability.Value, moment.Found.Value, moment.Field.Value);
    }

    /// <summary>The same from one of four moments, and the terms' values then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Fill(Span<double> row, in CostModel model, in Moment<Quad> moment, ReadOnlySpan<Quad> terms, int lane)
    {
        for (var i = 0; i < terms.Length; i++)
        {
            row[FirstTerm + i] = terms[i][lane];
        }

        var (found, field) = (moment.Found.Value[lane], moment.Field.Value[lane]);
        FillAroundTerms(row, model.Plan, moment.Time[lane], moment.Unreliability.Value[lane], found, field);
    }

    public void Fill(Span<double> row, RiskFigures risk)
    {
        var column = riskStart;
        (row[column++], row[column++]) = (risk.CostSd, risk.OverExpected);
        if (hasMargin)
        {
            row[column++] = risk.OverMargin!.Value;
        }

        if (hasBudget)
        {
            row[column++] = risk.OverBudget!.Value;
        }

        if (HasQuantiles)
        {
            ((double[])[.. risk.Quantiles.Values, risk.WorstMean]).CopyTo(row[column..]);
        }
    }

    private void FillAroundTerms(
        Span<double> row, Plan plan, double time, double unreliability, double found, double field)
    {
        var (column, total) = (FirstTerm, 0.0);
        while (column < FirstTerm + plan.Costs.Length)
        {
            total += row[column++];
        }

        (row[0], row[1]) = (time, total);
        if (hasReliability)
        {
            row[column++] = 1 - unreliability;
        }

        (row[column], row[column + 1]) = (found, double.IsFinite(field) ? field : double.NaN);
        if (!fitted.IsEmpty)
        {
            Fill(row[fittedStart..], plan.Growth.Curve);
        }
    }

    /// <summary>
    /// At a boundary the curve is a simpler one, whose parameters mean something else, so they are left out.
    /// </summary>
    private void Fill(Span<double> columns, GrowthCurve curve)
    {
        var (parameters, values) = (curve.Family.Parameters, curve.Values);
        var same = parameters.Length == fitted.Length;
        for (var i = 0; same && i < fitted.Length; i++)
        {
            same = parameters[i].Name == fitted[i];
        }

        if (same)
        {
            values.CopyTo(columns);
        }
    }
}
