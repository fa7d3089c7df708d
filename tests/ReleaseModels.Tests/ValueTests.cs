using System.Reflection;
using ReleaseModels.Advice;
using ReleaseModels.Costs;
using ReleaseModels.Data;
using ReleaseModels.Fitting;
using ReleaseModels.Forecasting;
using ReleaseModels.Growth;
using ReleaseModels.Patching;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests;

/// <summary>Public records are values: equal if their parts are, and checked however they are made.</summary>
public class ValueTests
{
    private static readonly object[] Inputs =
    [
        new SetupCost(1), new TestingCost(700), new FailureCost(1), new DelayCost(1, 2), new ToolsCost(1, 0.1),
        new FieldFixCost(FixCost.Each(1)), new ChangePoint(1, 2), new Goal(), new ReleaseModels.Risk.RiskSettings(),
        Roy,
    ];

    private static PatchingPlan Roy => new(5)
    {
        FaultRate = 200,
        TestDetection = 0.1,
        FieldDetection = 0.04,
        TestingRate = 50,
        FieldFix = 20,
        Opportunity = 7,
    };

    [Fact]
    public void A_changed_copy_is_the_record_made_that_way()
    {
        Assert.Equal(new TestingCost(800), new TestingCost(700) with { Rate = 800 });
        Assert.Equal(new DelayCost(1, 2, RandomDeadline: true), new DelayCost(1, 2) with { RandomDeadline = true });
        Assert.Equal(
            new FieldFixCost(FixCost.Each(1), LifeCycle: 9),
            new FieldFixCost(FixCost.Each(1), Warranty: 5) with { Warranty = null, LifeCycle = 9 });
    }

    [Fact]
    public void Every_number_of_an_input_can_be_changed_and_is_checked_then() => Assert.All(Inputs, input =>
    {
        var numbers = input.GetType().GetProperties()
            .Where(property => property.PropertyType == typeof(double) || property.PropertyType == typeof(double?));
        Assert.NotEmpty(numbers);
        Assert.All(numbers, number =>
        {
            var copy = input.GetType().GetMethod("<Clone>$")!.Invoke(input, null);
            number.SetValue(copy, 0.25);
            Assert.Equal(0.25, number.GetValue(copy));
            var refusal = Assert.Throws<TargetInvocationException>(() => number.SetValue(copy, -1.0));
            Assert.IsType<BadInputException>(refusal.InnerException);
        });
    });

    [Fact]
    public void A_copy_keeps_the_rules_between_its_parts()
    {
        var fix = FixCost.Each(1);
        Assert.Throws<BadInputException>(() => new FieldFixCost(fix, Warranty: 5) with { LifeCycle = 9 });
        Assert.Throws<BadInputException>(() => new FieldFixCost(fix, LifeCycle: 9) with { Warranty = 5 });
        Assert.Throws<BadInputException>(() => new DelayCost(1, 0) with { RandomDeadline = true });
        Assert.Throws<BadInputException>(() => new DelayCost(1, 2, RandomDeadline: true) with { Deadline = 0 });
        Assert.Throws<BadInputException>(() => Roy with { EarliestTest = 6 });
        Assert.Throws<BadInputException>(() => Roy with { EarliestTest = 3, DevelopmentEnd = 2 });
    }

    [Fact]
    public void Plans_made_alike_are_equal_and_so_are_their_decisions() => Assert.All(Draw.Seeds(100), seed =>
    {
        var (one, same, other) = (new Draw(seed).Plan(), new Draw(seed).Plan(), new Draw(seed + 1).Plan());
        AssertSame(one, same);
        AssertSame(Planner.Decide(one), Planner.Decide(same));
        Assert.NotEqual(one, other);
        Assert.NotEqual(one, same with { Costs = same.Costs.RemoveAt(0) });
    });

    [Fact]
    public void Data_its_fits_and_its_calibrated_plans_are_equal_if_the_data_is()
    {
        static FailureData Counts(int last) => new FailureCounts([1, 2, 3, 4, 5, 6], [60, 35, 19, 9, 4, last]);
        static Plan Calibrated(FailureData data) =>
            new(new Forecaster(data).Process, [new TestingCost(70), new FieldFixCost(FixCost.Each(900), 5)])
            {
                Observed = data,
                Risk = new() { Margin = 0.1 },
            };
        Func<FailureData, object>[] made =
        [
            data => data,
            data => GrowthFitter.Best(data)!,
            data => new Forecaster(data).Process,
            Calibrated,
            data => Review.Of(new(data), Calibrated(data)),
        ];

        Assert.All(made, make => AssertSame(make(Counts(1)), make(Counts(1))));
        Assert.All(made, make => Assert.NotEqual(make(Counts(1)), make(Counts(2))));
        AssertSame(new FailureTimes([0, 2], 3), new FailureTimes([-0.0, 2], 3));
        Assert.NotEqual(new FailureTimes([1, 2], 3), new FailureTimes([1, 2], 4));
        Assert.NotEqual(new FailureCounts([1], [1], [2]), new FailureCounts([1], [1], [3]));
    }

    private static void AssertSame(object one, object other)
    {
        Assert.NotSame(one, other);
        Assert.True(one.Equals(other));
        Assert.Equal(one.GetHashCode(), other.GetHashCode());
    }
}
