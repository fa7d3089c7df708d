using System.Globalization;
using ReleaseModels;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Growth;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Input.Plans;

/// <summary>
/// A number that a plan needs and only its user knows. <c>init</c> writes a made-up one, and marks the line.
/// </summary>
/// <param name="Key">Its dotted name.</param>
/// <param name="Amount">The made-up value. A cost's is odd enough that nobody's real one is taken for it.</param>
/// <param name="Meaning">What it is, with <c>{0}</c> for the unit of time and <c>{1}</c> for its plural.</param>
internal sealed record Placeholder(string Key, double Amount, string Meaning)
{
    public const string Code = "placeholder";

    private const string Word = "# placeholder";

    public static ImmutableArray<Placeholder> Costs { get; } =
    [
        new("cost.testing.rate", 999, "the cost of one more {0} of testing"),
        new("cost.test_fix.each", 99, "the cost of fixing a fault found in testing"),
        new("cost.field_fix.each", 9999, "the cost of fixing a fault found after release"),
    ];

    /// <summary>How the remark on its line begins. The warranty's value varies, so its mark repeats it.</summary>
    public string Mark => Costs.Contains(this) ? Word : $"{Word} ({Figure.Exact(Amount)})";

    /// <summary>The made-up warranty is about as long as the data: no one length suits every unit of time.</summary>
    public static Placeholder Warranty(double dataLength) => new(
        FieldFixCost.WarrantyKey.Name,
        double.Parse(dataLength.ToString("G2"), CultureInfo.InvariantCulture),
        "the warranty: for how many {1} after the release faults cost you that");

    /// <summary>Those that a new plan lacks.</summary>
    public static List<Placeholder> MissingFrom(Settings given, FailureData data)
    {
        var missing = Costs.Where(cost => !given.Has(cost.Key) && !given.Has(HourlyRate(cost.Key))).ToList();
        var usesLaw = given.Find(GrowthKeys.Model)?.Value == new Value.Text(MixedCurve.Name);
        return usesLaw && !HasHorizon(given) ? [.. missing, Warranty(data.End)] : missing;

        // A fix that is costed by the hour needs no cost for each.
        static string HourlyRate(string key) => key.Replace(".each", ".rate", StringComparison.Ordinal);
    }

    /// <summary>Whether a plan says, or varies, how long field faults count.</summary>
    public static bool HasHorizon(Settings settings) =>
        new[] { FieldFixCost.WarrantyKey.Name, FieldFixCost.LifeCycleKey.Name }
            .Any(key => settings.Has(key) || settings.Has($"study.vary.{key}"));

    /// <summary>Whether a line is marked, and still has its made-up value.</summary>
    public static bool IsOn(PlanLine line)
    {
        if (line.Setting is not { Key: var key, Value: Value.Number { Amount: var amount } })
        {
            return false;
        }

        var made = key == FieldFixCost.WarrantyKey.Name
            ? new Placeholder(key, amount, "")
            : Costs.FirstOrDefault(cost => cost.Key == key && cost.Amount == amount);
        return made is not null && line.Text.Contains(made.Mark, StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Warns of the placeholders that no <c>--set</c> replaces.</summary>
    public static IEnumerable<Warning> Warn(IEnumerable<PlanLine> written, Settings settings)
    {
        var left = written.Where(line => IsOn(line) && line.IsInForce(settings)).Select(line => line.Setting.Key);
        return left.ToList() is [_, ..] keys ? [Warning(keys, settings.Source)] : [];
    }

    public static Warning Warning(IReadOnlyList<string> keys, string plan)
    {
        var claim = $"{string.Join(", ", keys)} {(keys.Count == 1 ? "is a placeholder" : "are placeholders")}";
        var own = keys.Count == 1 ? "value" : "values";
        return new(Code, $"{claim}, so the release time means nothing yet. Put your own {own} in {plan}.");
    }

    public string MeaningIn(string? unit) =>
        string.Format(Meaning, unit ?? "unit of time", unit is null ? "units of time" : $"{unit}s");
}
