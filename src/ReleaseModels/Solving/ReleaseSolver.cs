using System.Runtime.CompilerServices;
using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;

namespace ReleaseModels.Solving;

/// <summary>Solves the points of a release plan: the one cost model of Lee, Kim, Yang and Huang.</summary>
internal sealed class ReleaseSolver : PointSolver
{
    private const string Overflow = "The cost is too large to compute at every allowed time. "
        + "Check the exponents and the growth of the cost terms, or use larger units.";

    /// <summary>For a point whose curve is made from its own values, or whose values are out of range.</summary>
    private static readonly GrowthBasis Unfitted = new(null, null);

    private readonly Settings settings;
    private readonly History? history;
    private readonly ModelCatalogue custom;
    private readonly PlanKeys plan;
    private readonly BoundKeys keys;
    private readonly RowLayout layout;
    private readonly Lazy<GrowthBasis?> own;

    public ReleaseSolver(
        Settings settings, History? history, IReadOnlyList<string> variedKeys, bool bootstrap, ModelCatalogue custom)
    {
        (this.settings, this.history, this.custom) = (settings, history, custom);
        var binder = new Binder(settings, history?.Timeline, variedKeys);
        binder.RefuseUnknown(
            [.. GrowthKeys.Keys, .. CovariateKeys.Names(binder.Settings), .. PlanKeys.Keys, .. custom.Keys]);
        if (history is null && !binder.Has("growth"))
        {
            throw new BadInputException(
                settings.Source,
                "the plan says nothing of how failures come",
                "Add [data] with file = \"failures.csv\", or [growth] with a model and its parameters, or [patching].");
        }

        (Growth, plan) = (GrowthKeys.Bind(binder, history, custom.Curves), new(binder, custom.Terms));
        if (bootstrap && !Growth.IsFitted)
        {
            throw settings.Refuse(
                "study.design",
                "a bootstrap refits the curve to redrawn data, and this plan fits nothing",
                "Add [data], and leave some of the curve's parameters out.");
        }

        own = new(FitAsWritten);
        var refits = Growth.IsFitted && (bootstrap || Growth.IsVaried);
        var refitted = refits ? own.Value?.Fit?.Request.Family.Parameters : null;
        layout = new(binder, Results.Table(plan.TermNames, [.. refitted?.Select(p => p.Name) ?? []]));
        keys = binder.Finish();
        CheckStructure(binder, variedKeys.Count);
    }

    public GrowthKeys Growth { get; }

    /// <summary>The basis of the plan as written. Null where it cannot do without a varied key.</summary>
    public GrowthBasis? OwnBasis => own.Value;

    public override ImmutableArray<string> Columns => layout.Columns;

    public override ImmutableArray<Warning> Warnings =>
        Growth.IsFitted && own.Value is { Data: not null } basis ? [.. Growth.Doubts(basis)] : [];

    public override Basis? SharedBasis => Growth is { IsVaried: true, IsFitted: true } ? null : Fit([]);

    public override bool AssessesRisk => layout.HasRisk;

    public override double? ValueOf(string key)
    {
        if (keys.ValueOf(key) is { } written)
        {
            return written;
        }

        var process = own.Value?.Process;
        var parameters = Settings.IsUnder(key, "growth") ? process?.Curve.Parameters
            : Settings.IsUnder(key, "effort") ? process?.Effort?.Parameters
            : null;
        var leaf = key[(key.IndexOf('.') + 1)..];
        return key switch
        {
            "data.end" => own.Value?.Data?.End,
            "growth.change.at" => process?.Change?.At,
            "growth.change.factor" => process?.Change?.Factor,
            _ => parameters?.TryGetValue(leaf, out var value) == true ? value : null,
        };
    }

    public override Basis Fit(ReadOnlySpan<double> varied)
    {
        try
        {
            return !Growth.IsVaried ? own.Value!
                : Growth.IsFitted && keys.OutOfRange(varied) is null ? Growth.Fit(varied)
                : Unfitted;
        }
        catch (BadInputException refusal)
        {
            return Unfitted with { Trouble = refusal.Message };
        }
    }

    public override Basis Refit(ReadOnlySpan<double> varied, ref RandomStream random) =>
        Growth.Redraw((GrowthBasis)Fit(varied), ref random);

    public override PointOutcome Optimize(Basis basis, ReadOnlySpan<double> varied, Span<double> row)
    {
        row.Fill(double.NaN);
        if (Trouble(basis, varied) is { } trouble)
        {
            return new(PointStatus.Error, trouble);
        }

        try
        {
            var model = new CostModel(PlanOf(basis, varied));
            var outcome = new GoalSearch(in model).Run();
            if (outcome.Ending == SearchEnding.Found)
            {
                layout.Fill(row, model, outcome.Value);
            }

            return Concluded(outcome, model, row);
        }
        catch (BadInputException refusal)
        {
            return new(PointStatus.Error, refusal.Message);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool TryOptimizeFour(
        ReadOnlySpan<Basis> bases, ReadOnlySpan<double> varied, Span<double> rows, Span<PointOutcome> outcomes)
    {
        var (models, searches) = (new InlineArray4<CostModel>(), new InlineArray4<SearchOutcome>());
        var (factors, width) = (varied.Length / SimdMath.Count, rows.Length / SimdMath.Count);
        for (var lane = 0; lane < SimdMath.Count; lane++)
        {
            var point = varied.Slice(lane * factors, factors);
            var own = Trouble(bases[lane], point) is null ? PlanOf(bases[lane], point) : null;
            if (own is null || !QuadGoalSearch.Suits(own))
            {
                return false;
            }

            models[lane] = new(own);
        }

        var terms = plan.TermNames.Length;
        Span<double> termValues = stackalloc double[SimdMath.Count * terms];
        QuadGoalSearch.Run(models, searches, out var moment, termValues);
        for (var lane = 0; lane < SimdMath.Count; lane++)
        {
            var row = rows.Slice(lane * width, width);
            if (searches[lane].Ending == SearchEnding.Found)
            {
                layout.Fill(row, models[lane].Plan, moment, termValues.Slice(lane * terms, terms), lane);
            }

            outcomes[lane] = Concluded(searches[lane], models[lane], row);
        }

        return true;
    }

    public override void AssessRisk(Basis basis, ReadOnlySpan<double> varied, Span<double> row)
    {
        if (layout.HasRisk)
        {
            layout.FillRisks(row, new(PlanOf(basis, varied)));
        }
    }

    /// <summary>A point's error, as a refusal of the whole plan.</summary>
    public BadInputException Refuse(string message) => new(settings.Source, "there is no best time", message);

    /// <summary>The plan of a point whose curve has been found.</summary>
    public Plan PlanOf(Basis basis, ReadOnlySpan<double> varied) =>
        basis is GrowthBasis { Process: { } process } found
            ? plan.Make(process, found.Data, varied)
            : plan.Make(Growth.Given(varied), Growth.DataOf(varied), varied);

    /// <summary>How a point ended, given its search and the row that was filled from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PointOutcome Concluded(in SearchOutcome search, in CostModel model, Span<double> row)
    {
        if (search.Ending != SearchEnding.Found)
        {
            return search.Ending == SearchEnding.Infeasible
                ? new(PointStatus.Infeasible, search.Limit!.Value.Broken()) { Search = search }
                : new(PointStatus.Error, LimitWords.Unending(model.Plan.Goal.Objective));
        }

        if (double.IsFinite(layout.CostIn(row)))
        {
            return new(PointStatus.Ok) { Search = search };
        }

        row.Fill(double.NaN);
        return new(PointStatus.Error, Overflow);
    }

    /// <summary>Why a point cannot be planned at all, or null.</summary>
    private string? Trouble(Basis basis, ReadOnlySpan<double> varied) =>
        keys.OutOfRange(varied) ?? ((GrowthBasis)basis).Trouble;

    private GrowthBasis? FitAsWritten()
    {
        if (!Growth.IsVaried)
        {
            return Growth.Fit([]);
        }

        try
        {
            return GrowthKeys.Bind(new(settings, history?.Timeline, []), history, custom.Curves).Fit([]);
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>
    /// The rules between a plan's parts depend on which are there, not on their values. So they are checked now, on a
    /// stand-in for the curve and for the varied values, and a broken one is found before any fitting and not once for
    /// each point.
    /// </summary>
    private void CheckStructure(Binder binder, int variedCount)
    {
        var growth = Growth.StandIn();
        Plan standIn;
        try
        {
            standIn = plan.Make(growth.Process!, growth.Data, [.. Enumerable.Repeat(1.0, variedCount)]);
        }
        catch (BadInputException)
        {
            // The stand-in values broke a rule between two keys, which the real ones may keep.
            return;
        }

        binder.Placed(() => new CostModel(standIn));
    }
}
