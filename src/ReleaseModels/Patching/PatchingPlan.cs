namespace ReleaseModels.Patching;

/// <summary>
/// A project whose testing may start before development ends, and go on after release
/// (Roy and Bagchi, 2004, "The Development, Testing, and Release of Software Systems in the Internet Age"). Each value
/// is checked as it is set.
/// </summary>
public sealed record PatchingPlan
{
    /// <summary>Starts a plan from its two fixed times.</summary>
    /// <param name="developmentEnd">When development ends.</param>
    /// <param name="earliestTest">The earliest that testing can start, no later than that.</param>
    /// <exception cref="BadInputException">A time is negative, or they are out of order.</exception>
    public PatchingPlan(double developmentEnd, double earliestTest = 0) =>
        (DevelopmentEnd, EarliestTest) = (developmentEnd, earliestTest);

    /// <summary>When development ends (Q). To move both times, set first the one that keeps them in order.</summary>
    public double DevelopmentEnd
    {
        get;
        init => field = InOrder(EarliestTest, PatchingKeys.DevelopmentEnd.Checked(value)).End;
    }

    /// <summary>The earliest that testing can start (the least P).</summary>
    public double EarliestTest
    {
        get;
        init => field = InOrder(PatchingKeys.EarliestTest.Checked(value), DevelopmentEnd).Test;
    }

    /// <summary>The cost of development, which moves no date (E_d).</summary>
    public double DevelopmentCost { get; init => field = PatchingKeys.DevelopmentCost.Checked(value); }

    /// <summary>The faults that development brings in per unit of time (μ).</summary>
    public required double FaultRate { get; init => field = PatchingKeys.FaultRate.Checked(value); }

    /// <summary>The further faults that each fault breeds per unit of time, during development (k).</summary>
    public double FaultGrowth { get; init => field = PatchingKeys.FaultGrowth.Checked(value); }

    /// <summary>The rate at which testers find each fault (λ).</summary>
    public required double TestDetection { get; init => field = PatchingKeys.TestDetection.Checked(value); }

    /// <summary>The rate at which users find each fault (ρ).</summary>
    public required double FieldDetection { get; init => field = PatchingKeys.FieldDetection.Checked(value); }

    /// <summary>The new faults that a tester's fix brings in (λ′), below 1.</summary>
    public double NewFaultsPerFix { get; init => field = PatchingKeys.NewFaultsPerFix.Checked(value); }

    /// <summary>The cost of testing per unit of time (v).</summary>
    public required double TestingRate { get; init => field = PatchingKeys.TestingRate.Checked(value); }

    /// <summary>The cost of fixing a fault that testers find (β).</summary>
    public double TestFix { get; init => field = PatchingKeys.TestFix.Checked(value); }

    /// <summary>The cost of a fault that users find while testing goes on (w₁).</summary>
    public required double FieldFix { get; init => field = PatchingKeys.FieldFix.Checked(value); }

    /// <summary>
    /// The cost of a fault that is left when testing ends (w₂); null for the same as <see cref="FieldFix"/>.
    /// </summary>
    public double? LateFix { get; init => field = PatchingKeys.LateFix.Checked(value); }

    /// <summary>The market lost by releasing one unit of time after development ends (m).</summary>
    public required double Opportunity { get; init => field = PatchingKeys.Opportunity.Checked(value); }

    /// <summary>The power of the wait at which that loss grows (e).</summary>
    public double OpportunityExponent { get; init => field = PatchingKeys.OpportunityExponent.Checked(value); } = 2;

    /// <summary>The rate at which testing removes each fault, net of those that its fixes bring in (λₑ).</summary>
    internal double NetDetection => TestDetection * (1 - NewFaultsPerFix);

    /// <summary>The cost of testers' fixes, per fault present and unit of time (βλ).</summary>
    internal double TestFixRate => TestFix * TestDetection;

    internal double LateFixCost => LateFix ?? FieldFix;

    private static (double Test, double End) InOrder(double test, double end) => test <= end
        ? (test, end)
        : throw new BadInputException(
            PatchingKeys.EarliestTest.Name,
            "testing cannot start after development ends",
            $"Give a time up to {PatchingKeys.DevelopmentEnd.Name}, which is {Figure.Exact(end)}.");
}
