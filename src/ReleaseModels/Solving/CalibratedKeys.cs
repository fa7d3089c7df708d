using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;

namespace ReleaseModels.Solving;

/// <summary>The keys of <c>growth.model = "calibrated"</c>: its constants, by default the shipped ones.</summary>
internal sealed class CalibratedKeys : GrowthKeys
{
    private const string Varied = "study.vary.";

    private readonly Slot[] constants;
    private readonly FailureData whole;

    public CalibratedKeys(Binder binder, History? history)
        : base(binder, history)
    {
        whole = history?.Data ?? throw binder.Settings.Refuse(
            Model,
            "the calibrated model learns from the failures so far, and the plan has none",
            "Add a [data] section with file = \"failures.csv\", or name a curve and give its parameters.");
        constants = OfCurve(binder.Settings.All) is { } setting
            ? throw NeedsCurve(setting)
            : [.. Calibration.KeysIn(binder.Settings).Select(binder.Required)];
        IsVaried = VariesData || constants.Any(constant => constant.IsVaried);
    }

    public static string[] Names => [Calibration.FileKey, .. Calibration.Keys.Select(key => key.Name)];

    public override bool IsFitted => true;

    public override bool IsVaried { get; }

    /// <summary>The first of a plan's settings, written or varied, that only a curve can serve; or null.</summary>
    public static Setting? NeedingCurve(Settings settings)
    {
        var all = settings.All.Select(setting => setting with { Key = setting.Key.Replace(Varied, "") }).ToList();
        return OfCurve(all) ?? all.Find(setting => Settings.IsUnder(setting.Key, "cost.tools")
            || setting.Key == Covariate.Key
            || Offers(setting, TestingCost.Per, new Value.Text("effort"))
            || Offers(setting, "reliability.measure", new Value.Text("found-fraction"))
            || Offers(setting, Goal.HindsightName, new Value.Flag(true)));
    }

    /// <summary>The plan with every constant written in, if it uses them, so that a study keeps its own.</summary>
    public static Settings Pinned(Settings settings)
    {
        var law = new Value.Text(MixedCurve.Name);
        if (!settings.All.Any(setting => Offers(setting, Model, law) || Offers(setting, Varied + Model, law)))
        {
            return settings;
        }

        var unwritten = Calibration.KeysIn(settings).Where(key => settings.Find(key.Name) is null);
        return unwritten.Aggregate(settings, (plan, key) => plan.With(Written(key)));

        Setting Written(Key key) => new(key.Name, new Value.Number(key.Default!.Value), settings.Source);
    }

    public static bool IsOwn(string key) => key == Calibration.FileKey || IsConstant(key);

    public static bool IsConstant(string key) => key == Calibration.Table || Settings.IsUnder(key, Calibration.Table);

    public override GrowthBasis Fit(ReadOnlySpan<double> varied) =>
        BasisOf(new(DataOf(varied)!, new Calibration(Slot.Values(constants, varied))));

    public override GrowthBasis Redraw(GrowthBasis basis, ref RandomStream random) =>
        basis.Law is { } law ? BasisOf(law.Redrawn(ref random)) : basis;

    public override IEnumerable<Warning> Doubts(GrowthBasis basis) => basis.Law?.TooEarly is { } doubt ? [doubt] : [];

    public override GrowthBasis StandIn() => BasisOf(new(whole));

    private static GrowthBasis BasisOf(Forecaster law) => new(law.Data, law.Process) { Law = law };

    /// <summary>Whether a setting gives a key this value, alone or among a study's choices.</summary>
    private static bool Offers(Setting setting, string key, Value value) =>
        (setting.Key == key || Settings.IsUnder(setting.Key, key))
        && (setting.Value == value || (setting.Value is Value.List list && list.Items.Contains(value)));

    /// <summary>The first key that describes a curve or its clock.</summary>
    private static Setting? OfCurve(IEnumerable<Setting> settings) => settings.FirstOrDefault(one => one.Key switch
    {
        "effort" => true,
        Model => false,
        var key when Settings.IsUnder(key, "growth") => !IsOwn(key) && !Settings.IsUnder(key, Model),
        var key => Settings.IsUnder(key, "effort"),
    });

    private static BadInputException NeedsCurve(Setting setting)
    {
        var what = setting.Key.StartsWith("effort", StringComparison.Ordinal) ? "testing effort"
            : setting.Key.StartsWith("growth.change", StringComparison.Ordinal) ? "a change-point"
            : "this parameter";
        var refusal = CalibratedRules.NeedsCurve(setting.Key, what);
        return setting.Refuse(refusal.Why, refusal.Cure);
    }
}
