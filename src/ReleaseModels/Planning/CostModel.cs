using System.Diagnostics.CodeAnalysis;
using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Numerics.Generic;

namespace ReleaseModels.Planning;

/// <summary>A plan, checked, with all that does not depend on the release time worked out once.</summary>
internal readonly struct CostModel
{
    private readonly FailureProcess growth;
    private readonly ImmutableArray<CostTerm> terms;
    private readonly Reliability? reliability;
    private readonly RandomTerms? randomTerms;
    private readonly Counting counting = new();
    private readonly double toolsReading, seen;
    private readonly GrowthPoint today, last;
    private readonly bool chargesFailure;

    /// <exception cref="BadInputException">The plan's parts do not go together.</exception>
    public CostModel(Plan plan)
    {
        (Plan, growth, terms, reliability) = (plan, plan.Growth, plan.Costs, plan.Reliability);
        var chargesField = false;
        IsCustom = growth.Curve is CustomCurve;
        foreach (var term in terms)
        {
            term.Declare(ref counting);
            IsCustom |= term is CustomCost;
            chargesField |= term.Movement == Movement.WithField;
            chargesFailure |= term.Movement == Movement.WithUnreliability;
        }

        toolsReading = ToolsStart > 0 ? growth.Spent(ToolsStart).Reading : 0;
        last = double.IsFinite(LifeCycle) ? growth.At(LifeCycle) with { Rate = 0 } : growth.AtEnd();
        today = plan.Observed is null ? new(0, double.PositiveInfinity, 0, 0) : growth.At(plan.Observed.End);
        seen = plan.Observed?.Failures ?? 0;
        randomTerms = plan.Risk is null ? null : new(terms);

        var chargesEndlessFaults = chargesField && !HasWarranty && double.IsInfinity(last.Found);
        PlanRules.Check(plan, counting, chargesFailure, chargesEndlessFaults);
    }

    public Plan Plan { get; }

    [UnscopedRef]
    public CostFunction<double> Function => new(new(in this), []);

    /// <summary>Whether it has a formula of a program's own.</summary>
    public bool IsCustom { get; }

    public double ToolsStart => counting.ToolsStart;

    public double LifeCycle => counting.LifeCycle;

    public RandomTerms RandomTerms => randomTerms ?? new(terms);

    /// <summary>Whether no term is ever below 0. With Huang's tools some can be.</summary>
    public bool NeverRefunds => Gain == 0;

    public bool HasWarranty => !double.IsNaN(Warranty);

    public double Warranty => counting.Warranty;

    public double Gain => counting.ToolsGain;

    public bool ChargesFailure => chargesFailure;

    /// <summary>The clock's reading when the tools come in.</summary>
    public double ToolsReading => toolsReading;

    /// <summary>The failures so far.</summary>
    public double Seen => seen;

    /// <summary>The curve at the end of the data.</summary>
    public GrowthPoint Today => today;

    /// <summary>The curve at the end of the life cycle.</summary>
    public GrowthPoint Last => last;

    /// <summary>The time until which field faults count, after a release at <paramref name="time"/>.</summary>
    public double FieldEnd(double time) => HasWarranty ? time + counting.Warranty : Max(time, LifeCycle);

    /// <summary>
    /// The least that the terms which can fall will ever come to. Only Huang's tools take it below 0.
    /// </summary>
    public double LeastFalling(double latest) => NeverRefunds ? 0 : MostRefunded(latest);

    /// <summary>The first time after another at which the cost or its slope may jump; infinite if none.</summary>
    public double NextKink(double time)
    {
        var next = double.PositiveInfinity;
        var (warranty, mission) = (counting.Warranty, reliability?.Mission ?? double.NaN);
        if (growth.Change is { At: var change })
        {
            ConsiderJump(change);
        }

        if (growth.Curve is CovariateCurve planned)
        {
            foreach (var jump in planned.Jumps)
            {
                ConsiderJump(jump);
            }
        }

        foreach (var kink in counting.Kinks)
        {
            Consider(kink);
        }

        foreach (var kink in counting.FurtherKinks)
        {
            Consider(kink);
        }

        return next;

        void Consider(double kink) => next = kink > time && kink < next ? kink : next;

        void ConsiderJump(double jump)
        {
            // Nudged on, so that adding the warranty or the mission back is sure to reach the jump.
            var justAfter = jump * (1 + 1e-15);
            Consider(jump);
            Consider(justAfter - warranty);
            Consider(justAfter - mission);
        }
    }

    public Moment At(double time)
    {
        Function.At(time, Mask<double>.Every, out var moment);
        return moment;
    }

    public Probe Probe(double time) => Probe(time, out _);

    public Probe Probe(double time, out Moment moment)
    {
        Function.Probe(time, Mask<double>.Every, out var probe, out moment);
        return probe;
    }

    /// <summary>1 − R at a time.</summary>
    public double Unreliability(double time) => Function.Unreliability(time, Mask<double>.Every, growth.At(time)).Value;

    private double MostRefunded(double latest)
    {
        var probe = Probe(latest, out var moment);
        moment.Field = new(-Gain * growth.Mean(latest), 0);
        var failure = probe.Failure.Value;
        Function.Sum(moment, Mask<double>.Every, ref probe);
        return Min(0, probe.Field.Value) + Min(0, failure);
    }
}
