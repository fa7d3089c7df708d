using ReleaseModels.Keys;
using ReleaseModels.Numerics;
using ReleaseModels.Patching;
using static ReleaseModels.Patching.PatchingKeys;

namespace ReleaseModels.Solving;

/// <summary>
/// Solves the points of a plan with a <c>[patching]</c> section. There is nothing to fit, and no risk to assess.
/// </summary>
internal sealed class PatchingSolver : PointSolver
{
    public const string Section = "patching";

    private static readonly ImmutableArray<string> Figures = [.. Results.OfSchedule.Select(result => result.Name)];

    private static readonly string[] OtherSections =
        ["growth", "cost", "goal", "data", "effort", "reliability", "risk"];

    private static readonly NoFit Nothing = new();

    private readonly Recipe<PatchingPlan> plan;
    private readonly BoundKeys keys;

    public PatchingSolver(Settings settings, IReadOnlyList<string> variedKeys, bool bootstrap)
    {
        var binder = new Binder(settings, null, variedKeys);
        if (OtherSections.FirstOrDefault(binder.Has) is { } other)
        {
            throw binder.Settings.Refuse(
                other,
                $"[{other}] cannot be in one plan with [patching], which is a model of its own",
                $"Remove [{other}] or [patching], or make a plan of each.");
        }

        if (bootstrap)
        {
            throw settings.Refuse(
                "study.design",
                "a bootstrap refits a curve to redrawn data, and a patching plan has neither",
                "Choose another design, such as latin-hypercube.");
        }

        binder.RefuseUnknown([.. All.Select(key => key.Name)]);
        plan = binder.Part(Bind);
        keys = binder.Finish();
        if (variedKeys.Count == 0)
        {
            // Numbers too large to compute with are bad input, and not a point that failed.
            binder.Placed(() => PatchingPlanner.Solve(Plan));
        }
    }

    public override ImmutableArray<string> Columns { get; } =
        [.. Figures, .. "ABCD".SelectMany(letter => Figures.Select(figure => $"scenarios.{letter}.{figure}"))];

    public override ImmutableArray<Warning> Warnings => [];

    /// <summary>The plan, where no key is varied.</summary>
    public PatchingPlan Plan => plan([]);

    /// <summary>The schedules of a row that is ok.</summary>
    public static PatchingOutcome OutcomeOf(double[] row)
    {
        var schedules = row.Chunk(Figures.Length).Select(figures => Figures.Zip(figures).ToDictionary())
            .Select(of => new Schedule(
                of["test_start"], of["release_time"], of["test_end"], of["expected_cost"], of["faults_left"]))
            .ToArray();
        return new(schedules[0], schedules[1], schedules[2], schedules[3], schedules[4]);
    }

    public override double? ValueOf(string key) =>
        keys.ValueOf(key) ?? (key == LateFix.Name ? keys.ValueOf(FieldFix.Name) : null);

    public override Basis Fit(ReadOnlySpan<double> varied) => Nothing;

    public override Basis Refit(ReadOnlySpan<double> varied, ref RandomStream random) => Nothing;

    public override PointOutcome Optimize(Basis basis, ReadOnlySpan<double> varied, Span<double> row)
    {
        row.Fill(double.NaN);
        if (keys.OutOfRange(varied) is { } trouble)
        {
            return new(PointStatus.Error, trouble);
        }

        try
        {
            var (recommended, a, b, c, d) = PatchingPlanner.Solve(plan(varied));
            var column = 0;
            foreach (var schedule in (ReadOnlySpan<Schedule>)[recommended, a, b, c, d])
            {
                foreach (var result in Results.OfSchedule)
                {
                    row[column++] = result.Of(schedule);
                }
            }

            return new(PointStatus.Ok);
        }
        catch (BadInputException refusal)
        {
            return new(PointStatus.Error, refusal.Message);
        }
    }

    public override void AssessRisk(Basis basis, ReadOnlySpan<double> varied, Span<double> row)
    {
    }

    private static Recipe<PatchingPlan> Bind(Binder binder)
    {
        var (end, earliest) = (binder.Required(DevelopmentEnd), binder.Required(EarliestTest));
        var development = binder.Required(DevelopmentCost);
        var (rate, growth) = (binder.Required(FaultRate), binder.Required(FaultGrowth));
        var newFaults = binder.Required(NewFaultsPerFix);
        var (testers, users) = (binder.Required(TestDetection), binder.Required(FieldDetection));
        var (testing, testFix) = (binder.Required(TestingRate), binder.Required(TestFix));
        var (fieldFix, lateFix) = (binder.Required(FieldFix), binder.Optional(LateFix));
        var (opportunity, exponent) = (binder.Required(Opportunity), binder.Required(OpportunityExponent));
        return varied => new PatchingPlan(end.In(varied), earliest.In(varied))
        {
            DevelopmentCost = development.In(varied),
            FaultRate = rate.In(varied),
            FaultGrowth = growth.In(varied),
            NewFaultsPerFix = newFaults.In(varied),
            TestDetection = testers.In(varied),
            FieldDetection = users.In(varied),
            TestingRate = testing.In(varied),
            TestFix = testFix.In(varied),
            FieldFix = fieldFix.In(varied),
            LateFix = lateFix.OrNull(varied),
            Opportunity = opportunity.In(varied),
            OpportunityExponent = exponent.In(varied),
        };
    }

    private sealed record NoFit : Basis;
}
