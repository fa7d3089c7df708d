using System.Runtime.CompilerServices;
using ReleaseModels.Numerics.Generic;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth;

/// <summary>Four curves of one family, each at its own time above 0, from their parameters in order.</summary>
internal delegate GrowthPoint<Quad> QuadFormula(Quad u, Quad a, Quad second, Quad third);

/// <summary>A curve as one lane of a formula. The default has none.</summary>
internal readonly record struct LaneCurve(QuadFormula? Formula, double A, double Second, double Third = 0);

/// <summary>
/// A failure process in each lane. Four curves of one family on the calendar's clock go through its formula together,
/// if that is generic. Any others are asked one by one.
/// </summary>
internal struct ProcessLanes<T>
    where T : struct
{
    private InlineArray4<FailureProcess> processes;
    private QuadFormula? formula;
    private T a, second, third;

    /// <summary>Fills a lane. They are filled in order.</summary>
    [MethodImpl(Inline)]
    public void Set(int lane, FailureProcess process)
    {
        processes[lane] = process;
        if (typeof(T) == typeof(Quad))
        {
            var own = process is { Effort: null, Change: null } ? process.Curve.InLanes : default;
            formula = lane == 0 || ReferenceEquals(own.Formula, formula) ? own.Formula : null;
            (Lane(ref a, lane), Lane(ref second, lane), Lane(ref third, lane)) = (own.A, own.Second, own.Third);
        }
    }

    /// <summary>The processes at their times, and the effort spent by then, in the wanted lanes.</summary>
    [MethodImpl(Inline)]
    public readonly void At(T time, Mask<T> wanted, out GrowthPoint<T> point, out T spent, out T spending)
    {
        if (typeof(T) == typeof(double) || formula is null || !(time > 0).All)
        {
            OneByOne(time, wanted, out point, out spent, out spending);
            return;
        }

        var four = formula((Quad)(object)time, (Quad)(object)a, (Quad)(object)second, (Quad)(object)third);
        point = (GrowthPoint<T>)(object)four.WithSoundRate();
        (spent, spending) = (time, Of<T>(1));
    }

    private readonly void OneByOne(T time, Mask<T> wanted, out GrowthPoint<T> point, out T spent, out T spending)
    {
        (point, spent, spending) = (default, default, default);
        for (var lane = 0; lane < LanesIn<T>(); lane++)
        {
            if (wanted.Has(lane))
            {
                var clock = processes[lane].Spent(InLane(time, lane));
                point.Set(lane, processes[lane].At(InLane(time, lane), clock));
                (Lane(ref spent, lane), Lane(ref spending, lane)) = (clock.Reading, clock.Rate);
            }
        }
    }
}
