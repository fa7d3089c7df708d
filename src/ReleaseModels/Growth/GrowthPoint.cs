global using GrowthPoint = ReleaseModels.Growth.GrowthPoint<double>;
using System.Runtime.CompilerServices;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Growth;

/// <summary>A curve at one time.</summary>
/// <param name="Found">The mean number of failures so far, m.</param>
/// <param name="Left">
/// The curve's total less m, kept apart so that a tiny remainder has all its digits. Infinite if the total is.
/// </param>
/// <param name="Rate">The intensity, λ.</param>
/// <param name="Trend">λ′ / λ.</param>
[method: MethodImpl(Inline)]
internal record struct GrowthPoint<T>(T Found, T Left, T Rate, T Trend)
    where T : struct
{
    public T Found = Found, Left = Left, Rate = Rate, Trend = Trend;

    /// <summary>
    /// The mean number of failures from here to <paramref name="later"/>. Rounding never makes it negative.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly T Until(in GrowthPoint<T> later) =>
        Most(default, (Left < Found).Choose(Left - later.Left, later.Found - Found));

    /// <summary>A rate that overflows to NaN far in a tail is read as 0.</summary>
    [MethodImpl(Inline)]
    public readonly GrowthPoint<T> WithSoundRate()
    {
        var hasRate = Rate > 0;
        return hasRate.All ? this : new(Found, Left, hasRate.OrZero(Rate), hasRate.OrZero(Trend));
    }

    [MethodImpl(Inline)]
    public void Set(int lane, in GrowthPoint point)
    {
        (Lane(ref Found, lane), Lane(ref Left, lane)) = (point.Found, point.Left);
        (Lane(ref Rate, lane), Lane(ref Trend, lane)) = (point.Rate, point.Trend);
    }
}
