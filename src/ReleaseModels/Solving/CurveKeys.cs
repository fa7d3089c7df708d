using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Numerics;

namespace ReleaseModels.Solving;

/// <summary>
/// The keys of <c>[growth]</c> and <c>[effort]</c>: parameters given are held, and the others fitted.
/// </summary>
internal sealed class CurveKeys : GrowthKeys
{
    private const string Change = "growth.change";

    private readonly EffortKeys? effort;
    private readonly ImmutableArray<(CurveFamily Family, Slot[] Slots)> candidates;
    private readonly Slot changeAt, changeFactor;
    private readonly bool changes, ranks, variesHeld, variesOthers;
    private readonly Lazy<ImmutableArray<GrowthFit>>? sharedRanking;

    /// <param name="binder">The plan.</param>
    /// <param name="history">Its data, if it has any.</param>
    /// <param name="named">Its curve; null for the best.</param>
    public CurveKeys(Binder binder, History? history, CurveFamily? named)
        : base(binder, history)
    {
        effort = binder.Has("effort") ? new(binder, history?.Data) : null;
        changes = binder.Has(Change);
        (changeAt, changeFactor) = (binder.Optional(ChangePoint.AtKey), binder.Optional(ChangePoint.FactorKey));
        ranks = named is null;
        var families = Candidates(binder, named);
        candidates = [.. families.Select(family => (family, Parameter.Bind(family.Parameters, binder)))];
        var fieldEnds = binder.Has(FieldFixCost.WarrantyKey.Name) || binder.Has(FieldFixCost.LifeCycleKey.Name);
        NeedsTotal = Reliability.IsFoundFraction(binder) || (binder.Has("cost.field_fix") && !fieldEnds);
        var missing = ranks ? Model : Missing();
        IsFitted = missing is not null;
        if (IsFitted && history is null)
        {
            throw binder.Settings.Refuse(
                missing!,
                "it is not given, and there is no data to fit it to",
                "Add a [data] section with file = \"failures.csv\", or give growth.model with all its parameters.");
        }

        variesHeld = candidates.Any(candidate => candidate.Slots.Any(slot => slot.IsVaried));
        var variesClock = changeAt.IsVaried || changeFactor.IsVaried || effort?.IsVaried == true;
        variesOthers = variesClock || VariesData;
        sharedRanking = variesOthers ? null : new(() => RankAsWritten(DataOf([])!));

        ImmutableArray<GrowthFit> RankAsWritten(FailureData data) =>
            Rank(data, effort?.Fit(data, []).Curve, ChangeOf([]));
    }

    public static string[] Names =>
    [
        ChangePoint.AtKey.Name,
        ChangePoint.FactorKey.Name,
        .. Parameter.KeysOf(Catalogue.All.SelectMany(family => family.Parameters)),
        .. EffortKeys.Keys,
    ];

    public override bool IsFitted { get; }

    public override bool IsVaried => variesHeld || variesOthers;

    public override FailureProcess Given(ReadOnlySpan<double> varied)
    {
        var (family, slots) = candidates[0];
        var curve = family.Create(Slot.Values(slots, varied, stackalloc double[slots.Length]));
        return new(curve, effort?.Given(varied), changes ? new(changeAt.In(varied), changeFactor.In(varied)) : null);
    }

    public override GrowthBasis Fit(ReadOnlySpan<double> varied)
    {
        var observed = DataOf(varied);
        if (!IsFitted)
        {
            return new(observed, Given(varied));
        }

        var (clock, effortFit) = effort?.Fit(observed!, varied) ?? default;
        if (effort is not null && clock is null)
        {
            return new(observed, null, Trouble: EffortKeys.Trouble(effortFit));
        }

        var change = ChangeOf(varied);
        var ranking = ranks ? sharedRanking?.Value ?? Rank(observed!, clock, change) : [];
        var free = ranking.FirstOrDefault(fit => GrowthFitter.CanServe(fit, NeedsTotal) && IsCandidate(fit));
        if (ranks && free is null)
        {
            return new(observed, null, Trouble: NoCurve(ranking)) { Ranking = ranking };
        }

        var (family, slots) = candidates.First(candidate => !ranks || candidate.Family == free!.Request.Family);
        var request = new FitRequest(family, [.. Slot.Values(slots, varied)], clock, change);
        var fit = free is not null && !slots.Any(slot => slot.IsGiven) ? free : request.Fit(observed!);
        var trouble = Trouble(request, fit, observed!);
        return new(observed, fit?.Process, fit, trouble)
        {
            Effort = effortFit,
            Ranking = ranking,
            Simulation = fit?.Process is { } process ? new(() => new(process, observed!)) : null,
        };
    }

    public override GrowthBasis Redraw(GrowthBasis basis, ref RandomStream random)
    {
        if (basis is not { Simulation: { } simulation, Fit: { } fit, Data: { } data })
        {
            return basis;
        }

        var redrawn = simulation.Value.Draw(ref random);
        var refit = fit.Request.Fit(redrawn, like: fit);
        return new(data, refit?.Process, refit, Trouble(fit.Request, refit, redrawn));
    }

    public override IEnumerable<Warning> Doubts(GrowthBasis basis) =>
        [.. GrowthFitter.Doubts(basis.Data!, basis.Fit), .. FitWarnings.OfEffort(basis.Data!, basis.Effort)];

    public override GrowthBasis StandIn()
    {
        var family = ranks ? Catalogue.All[0] : candidates[0].Family;
        var curve = family.Create([.. family.Parameters.Select(_ => 1.0)]);
        return new(null, new(curve, effort is null ? null : EffortCurve.Weibull(1, 1, 1)));
    }

    private static string? Trouble(FitRequest request, GrowthFit? fit, FailureData observed)
    {
        var name = request.Family.Name;
        return fit?.Process is not null ? null
            : fit is not null ? $"the {name} curve has no finite maximum on this data"
            : !request.HasEnough(observed) ? $"there are too few failures or intervals to fit the {name} curve"
            : request.IsRuledOutByZero(observed) ? $"a failure at time 0 rules out the {name} curve"
            : request.Change?.Unknowns > 0 ? "the data has too few failures on each side of a change-point to fit one"
            : $"the {name} curve gives no chance to these failures";
    }

    private static string NoCurve(ImmutableArray<GrowthFit> ranking) => ranking.IsEmpty
        ? "there are too few failures or intervals to fit a curve"
        : "no curve that can serve this plan has a finite maximum on this data";

    private static ImmutableArray<GrowthFit> Rank(FailureData observed, EffortCurve? clock, ChangeRequest? change) =>
        GrowthFitter.Rank(observed, Catalogue.All.Select(family => new FitRequest(family, clock, change)));

    /// <summary>The curves that the plan may use: the one named, or all that have every parameter given.</summary>
    private static List<CurveFamily> Candidates(Binder binder, CurveFamily? named)
    {
        var families = named is null ? Catalogue.All.ToList() : [named];
        var parameters = binder.Settings.Under("growth")
            .Where(setting => setting.Key is not (Model or Change) && !Settings.IsUnder(setting.Key, Change))
            .Where(setting => !CalibratedKeys.IsOwn(setting.Key));
        foreach (var setting in parameters)
        {
            var names = string.Join(", ", families[0].Parameters.Select(p => p.Name));
            families.RemoveAll(family => family.Parameters.All(p => p.Key.Name != setting.Key));
            if (families.Count == 0)
            {
                throw named is null
                    ? setting.Refuse(
                        "no curve has this parameter together with the others given",
                        "Name the curve in growth.model, and give only its parameters.")
                    : setting.Refuse($"the {named.Name} curve has no such parameter", $"Its parameters are {names}.");
            }
        }

        return families;
    }

    private bool IsCandidate(GrowthFit fit) => candidates.Any(candidate => candidate.Family == fit.Request.Family);

    private ChangeRequest? ChangeOf(ReadOnlySpan<double> varied) =>
        changes ? new(changeAt.In(varied), changeFactor.In(varied)) : null;

    private string? Missing()
    {
        var ofChange = !changes ? null
            : !changeAt.IsGiven ? ChangePoint.AtKey.Name
            : !changeFactor.IsGiven ? ChangePoint.FactorKey.Name
            : null;
        var (family, slots) = candidates[0];
        return Parameter.FirstMissing(family.Parameters, slots) ?? ofChange ?? effort?.Missing;
    }
}
