global using TimeGrid = ReleaseModels.Planning.TimeGrid<double>;
using System.Runtime.CompilerServices;
using ReleaseModels.Numerics.Generic;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Planning;

/// <summary>The times that may be chosen: the multiples of a step, or all of them if the step is 0.</summary>
/// <param name="Step">Above 0 in every lane, or in none.</param>
internal record struct TimeGrid<T>(T Step)
    where T : struct
{
    /// <summary>A time this close to a multiple, relatively, is that multiple but for rounding.</summary>
    public const double Rounding = 1e-13;

    /// <summary>In continuous time, the relative gap between one time and the next.</summary>
    public const double Instant = 1e-12;

    public T Step = Step;

    [MethodImpl(Inline)]
    public readonly T AtOrAfter(T time) => (Step > 0).Any ? Ceiling(time / Step - Slack(time)) * Step : time;

    [MethodImpl(Inline)]
    public readonly T AtOrBefore(T time) => (Step > 0).Any ? Floor(time / Step + Slack(time)) * Step : time;

    [MethodImpl(Inline)]
    public readonly T After(T time) => AtOrAfter(time + Gap(time));

    [MethodImpl(Inline)]
    public readonly T Before(T time) => AtOrBefore(time - Gap(time));

    /// <summary>Whether no time worth trying lies between two others.</summary>
    public readonly bool AreNeighbours(T early, T late) => Neighbours(early, late).All;

    [MethodImpl(Inline)]
    public readonly Mask<T> Neighbours(T early, T late) =>
        late - early <= Most(1.5 * Step, 100 * Instant * late + 1e-290);

    /// <summary>
    /// The time nearest to <paramref name="time"/> that lies strictly between two which are not neighbours.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly T Between(T early, T time, T late) =>
        (Step > 0).Any ? Round(Least(Most(time, early + 0.75 * Step), late - 0.75 * Step) / Step) * Step : time;

    [MethodImpl(Inline)]
    private readonly T Gap(T time) => Most(Step, Most(time * Instant, Of<T>(1e-300)));

    /// <summary>
    /// The rounding in steps. It stays under one step, or far out a time could round back past its neighbours.
    /// </summary>
    [MethodImpl(Inline)]
    private readonly T Slack(T time) => Least(Rounding * Abs(time) / Step, Of<T>(0.25));
}

/// <summary>The times on a grid from one to another, both included.</summary>
internal readonly record struct TimeRange(double From, double To, TimeGrid Grid)
{
    public bool IsEmpty => !(From <= To);
}
