using System.Runtime.CompilerServices;
using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Numerics.Generic;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Planning;

/// <summary>
/// The cost as a function of the release time, for a plan in each lane. The plans differ only in their numbers and
/// their curves. Only the lanes that are wanted mean anything in a result.
/// </summary>
[SkipLocalsInit]
internal ref struct CostFunction<T>
    where T : struct
{
    private readonly ReadOnlySpan<CostModel> models;
    private readonly ImmutableArray<CostTerm> terms;
    private readonly Span<Charge<T>> charges;
    private readonly bool hasWarranty, chargesFailure;
    private readonly Measure? measure;
    private ProcessLanes<T> growth;
    private GrowthPoint<T> today, last;
    private T warranty, lifeCycle, gain, toolsReading, seen, mission, perTotal;

    /// <param name="models">One for each lane. A mixture of scenarios must be alone.</param>
    /// <param name="room">A place for each of their terms. A plan that is alone needs none.</param>
    public CostFunction(ReadOnlySpan<CostModel> models, Span<Charge<T>> room)
    {
        this.models = models;
        charges = room;
        (hasWarranty, chargesFailure) = (models[0].HasWarranty, models[0].ChargesFailure);
        (terms, measure) = (models[0].Plan.Costs, models[0].Plan.Reliability?.Measure);
        for (var lane = 0; lane < LanesIn<T>(); lane++)
        {
            Take(lane, models[lane]);
        }
    }

    /// <summary>In the wanted lanes, the first time after another at which the cost or its slope may jump.</summary>
    public readonly T NextKink(T time, Mask<T> wanted, T otherwise)
    {
        for (var lane = 0; lane < LanesIn<T>(); lane++)
        {
            if (wanted.Has(lane))
            {
                Lane(ref otherwise, lane) = models[lane].NextKink(InLane(time, lane));
            }
        }

        return otherwise;
    }

    public readonly void At(T time, Mask<T> wanted, out Moment<T> moment) =>
        Fill(time, wanted, withReliability: measure is not null, out moment, out _, out _);

    [MethodImpl(Inline)]
    public readonly void Probe(T time, Mask<T> wanted, out Probe<T> probe, out Moment<T> moment)
    {
        Unsafe.SkipInit(out probe);
        Fill(time, wanted, chargesFailure, out moment, out probe.Intensity, out probe.LaterIntensity);
        Sum(moment, wanted, ref probe);
    }

    /// <summary>Fills in all of a probe but its intensities.</summary>
    public readonly void Sum(in Moment<T> moment, Mask<T> wanted, ref Probe<T> probe)
    {
        ValueAndSlope<T> rising = default, field = default, failure = default;
        for (var i = 0; i < terms.Length; i++)
        {
            var cost = Term(i, moment, wanted);
            switch (terms[i].Movement)
            {
                case Movement.Rises:
                    rising += cost;
                    break;
                case Movement.WithField:
                    field += cost;
                    break;
                default:
                    failure += cost;
                    break;
            }
        }

        (probe.Time, probe.Rising, probe.Field, probe.Failure) = (moment.Time, rising, field, failure);
        (probe.Cost, probe.Slope) = rising + field + failure;
    }

    [MethodImpl(Inline)]
    public readonly ValueAndSlope<T> Term(int index, in Moment<T> moment, Mask<T> wanted) =>
        typeof(T) == typeof(double)
            ? (ValueAndSlope<T>)(object)terms[index].At(Unsafe.As<Moment<T>, Moment>(ref Unsafe.AsRef(in moment)))
            : charges[index].By == Measured.Otherwise ? OneByOne(index, moment, wanted) : charges[index].At(moment);

    /// <summary>1 − R at a time, given the curve then.</summary>
    public readonly ValueAndSlope<T> Unreliability(T time, Mask<T> wanted, in GrowthPoint<T> now)
    {
        if (measure == Measure.FoundFraction)
        {
            var unfound = now.Left - gain * now.Found + (today.Found - seen);
            return perTotal * new ValueAndSlope<T>(unfound, -(1 + gain) * now.Rate);
        }

        var isOperational = measure == Measure.Operational;
        if (typeof(T) == typeof(double) && models[0].Plan.Growth.Curve is MixedCurve scenarios)
        {
            var (chance, slope) = scenarios.FailureWithin(InLane(time, 0), InLane(mission, 0), frozen: isOperational);
            return new(Of<T>(chance), Of<T>(slope));
        }

        if (isOperational)
        {
            var (survives, fails) = Decay(now.Rate * mission);
            return new(fails, survives * now.Rate * mission * now.Trend);
        }

        return FailureInTesting(time, wanted, now);
    }

    [MethodImpl(Inline)]
    private void Take(int lane, in CostModel model)
    {
        var plan = model.Plan;
        growth.Set(lane, plan.Growth);
        today.Set(lane, model.Today);
        last.Set(lane, model.Last);
        (Lane(ref warranty, lane), Lane(ref lifeCycle, lane)) = (model.Warranty, model.LifeCycle);
        (Lane(ref gain, lane), Lane(ref toolsReading, lane)) = (model.Gain, model.ToolsReading);
        (Lane(ref seen, lane), Lane(ref mission, lane)) = (model.Seen, plan.Reliability?.Mission ?? 0);
        Lane(ref perTotal, lane) = measure == Measure.FoundFraction ? 1 / plan.Growth.Curve.Total : 0;
        for (var i = 0; i < charges.Length; i++)
        {
            ref var charge = ref charges[i];
            (charge.By, Lane(ref charge.Rate, lane), Lane(ref charge.Exponent, lane)) = plan.Costs[i].Charge;
        }
    }

    private readonly ValueAndSlope<T> OneByOne(int index, in Moment<T> moment, Mask<T> wanted)
    {
        ValueAndSlope<T> cost = default;
        for (var lane = 0; lane < LanesIn<T>(); lane++)
        {
            if (wanted.Has(lane))
            {
                var own = models[lane].Plan.Costs[index].At(moment[lane]);
                (Lane(ref cost.Value, lane), Lane(ref cost.Slope, lane)) = own;
            }
        }

        return cost;
    }

    private readonly void Fill(
        T time, Mask<T> wanted, bool withReliability, out Moment<T> moment, out T rate, out T laterRate)
    {
        growth.At(time, wanted, out var now, out var spent, out var spending);
        T inField;
        if (hasWarranty)
        {
            growth.At(time + warranty, wanted, out var end, out _, out _);
            (inField, laterRate) = (now.Until(end), end.Rate);
        }
        else
        {
            var isInLife = time < lifeCycle;
            inField = isInLife.Choose(now.Until(last), now.Until(now));
            laterRate = isInLife.Choose(last.Rate, now.Rate);
        }

        var byTools = gain * now.Found;
        moment.Time = time;
        moment.Found = new(seen + today.Until(now) + byTools, (1 + gain) * now.Rate);
        moment.StillToFind = moment.Found.Value - seen;
        moment.Field = new(inField - byTools, laterRate - moment.Found.Slope);
        moment.Unreliability = withReliability ? Unreliability(time, wanted, now) : default;
        moment.Effort = new(spent, spending);
        moment.SinceTools = new((spent > toolsReading).OrZero(spent - toolsReading), spending);
        rate = now.Rate;
    }

    private readonly ValueAndSlope<T> FailureInTesting(T time, Mask<T> wanted, in GrowthPoint<T> now)
    {
        growth.At(time + mission, wanted, out var after, out _, out _);
        var (survives, fails) = Decay(now.Until(after));
        return new(fails, survives * (after.Rate - now.Rate));
    }
}
