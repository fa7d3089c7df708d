namespace ReleaseModels.Data;

/// <summary>The time of each failure since testing began. Equal times are allowed.</summary>
public sealed class FailureTimes : FailureData
{
    /// <summary>Checks and copies the times.</summary>
    /// <param name="times">Times from 0 up that never fall.</param>
    /// <param name="end">The end of observation; by default the last failure.</param>
    /// <exception cref="BadInputException">
    /// A time is negative, not finite or falls, or the end comes before the last.
    /// </exception>
    public FailureTimes(ReadOnlySpan<double> times, double? end = null)
        : base(end ?? (times.IsEmpty ? 0 : times[^1]), times.Length)
    {
        var last = 0.0;
        for (var i = 0; i < times.Length; last = times[i++])
        {
            if (!double.IsFinite(times[i]) || times[i] < last)
            {
                throw new BadInputException(
                    $"failure {i + 1}",
                    $"its time is {Figure.Exact(times[i])}, after {Figure.Exact(last)}",
                    "Give finite times from 0 up, in order.");
            }
        }

        Times = double.IsFinite(End) && End > 0 && End >= last ? [.. times] : throw EndsTooEarly(End, last);
    }

    /// <summary>The failure times, in order.</summary>
    public ImmutableArray<double> Times { get; }

    /// <inheritdoc/>
    public override FailureData ObservedUntil(double end) => new FailureTimes(Times.AsSpan(), end);

    /// <summary>Whether another has the same times and the same end.</summary>
    public override bool Equals(object? obj) =>
        obj is FailureTimes other && End == other.End && Times.HasItemsOf(other.Times);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(End, Times.HashOfItems());

    internal override FailureData? AsOf(double time) =>
        time > 0 ? new FailureTimes(Times.AsSpan()[..Times.Count(t => t <= time)], time) : null;

    internal override IEnumerable<(double Time, long Failures)> Cumulative() =>
        Times.Select((time, i) => (time, i + 1L));
}
