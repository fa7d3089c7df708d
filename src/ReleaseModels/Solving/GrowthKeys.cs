using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Numerics;

namespace ReleaseModels.Solving;

/// <summary>What a plan knows of how failures come, once any fitting is done.</summary>
/// <param name="Data">The observed failures, if there are any.</param>
/// <param name="Process">
/// The curve on its clock. Null if none fits, or if it is made from each point's own values.
/// </param>
/// <param name="Fit">The fit, if a curve was fitted.</param>
/// <param name="Trouble">Why no curve fits.</param>
internal sealed record GrowthBasis(
    FailureData? Data, FailureProcess? Process, GrowthFit? Fit = null, string? Trouble = null) : Basis
{
    public EffortFit? Effort { get; init; }

    /// <summary>The calibrated law, where the process is that law's.</summary>
    public Forecaster? Law { get; init; }

    /// <summary>The hazards' fits and the effort to come, where the plan is on covariates.</summary>
    public CovariateBasis? Covariates { get; init; }

    /// <summary>Every curve's free fit, where <c>best</c> had to rank them.</summary>
    public ImmutableArray<GrowthFit> Ranking { get; init; } = [];

    /// <summary>Draws like data from the fitted curve. The points of a bootstrap share its means.</summary>
    public Lazy<FailureSimulation>? Simulation { get; init; }

    /// <summary>Whether the process is a curve that was fitted to data, with covariates or without.</summary>
    public bool IsFittedCurve => Fit is not null || Covariates is not null;

    /// <summary>Whether <c>best</c> chose the curve, and none of its parameters was held.</summary>
    public bool IsBest => Fit is not null && Ranking.Contains(Fit);
}

/// <summary>The keys that say how failures come: by a growth curve, by covariates, or by the calibrated law.</summary>
internal abstract class GrowthKeys(Binder binder, History? history)
{
    public const string Model = "growth.model", Best = "best";

    private readonly Recipe<FailureData>? data =
        history is null ? null : binder.Part(keys => Observation.Bind(keys, history.Data));

    public static string[] Keys => [Model, .. CurveKeys.Names, .. CalibratedKeys.Names];

    /// <summary>Whether anything is learned from the data. If not, the plan's numbers alone make the curve.</summary>
    public abstract bool IsFitted { get; }

    public abstract bool IsVaried { get; }

    /// <summary>Whether the plan can use only a curve with a finite total.</summary>
    public bool NeedsTotal { get; protected init; }

    protected bool VariesData { get; } = history is not null && binder.Optional(Observation.End).IsVaried;

    public static GrowthKeys Bind(Binder binder, History? history, ImmutableArray<CurveFamily> custom)
    {
        var hazards = Hazard.All.Select(hazard => hazard.Name);
        var families = Catalogue.All.AddRange(custom);
        var model = binder.Choice(
            Model, [Best, MixedCurve.Name, .. families.Select(one => one.Name), .. hazards], Aliases.OfCurve);
        var hasCovariates = CovariateKeys.Serve(model, history);
        if (!hasCovariates)
        {
            CovariateKeys.Idle(binder, history);
        }

        // The file is read before the plan gets here, and its constants are among the keys.
        binder.Skip(Calibration.FileKey);
        if (model == MixedCurve.Name)
        {
            return new CalibratedKeys(binder, history);
        }

        Calibration.Keys.ToList().ForEach(binder.Idle);
        return hasCovariates
            ? new CovariateKeys(binder, history, model)
            : new CurveKeys(binder, history, families.FirstOrDefault(family => family.Name == model));
    }

    public FailureData? DataOf(ReadOnlySpan<double> varied) => data?.Invoke(varied);

    public abstract GrowthBasis Fit(ReadOnlySpan<double> varied);

    /// <summary>The process of a point that <see cref="Fit"/> was not asked about, since it fits nothing.</summary>
    public virtual FailureProcess Given(ReadOnlySpan<double> varied) => Fit(varied).Process!;

    /// <summary>
    /// The same, learned from a history that might as well have come. The failures that were really seen, and the
    /// effort spent, stay as they were.
    /// </summary>
    public abstract GrowthBasis Redraw(GrowthBasis basis, ref RandomStream random);

    /// <summary>The reasons to trust no date on a basis that was learned from data.</summary>
    public abstract IEnumerable<Warning> Doubts(GrowthBasis basis);

    /// <summary>A basis of the right kind, made with no fitting, on which to check a plan's structure.</summary>
    public abstract GrowthBasis StandIn();
}
