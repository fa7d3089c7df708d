using System.Runtime.CompilerServices;
using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>What one fix costs: a fixed amount, or a rate times a random time to fix. The default is free.</summary>
public readonly record struct FixCost
{
    private static readonly FixKeys Unplaced = new("fix");

    private readonly double meanTime, maxTime;

    /// <param name="rate">The cost of a fix, or of a unit of its time.</param>
    /// <param name="meanTime">Its mean time, or 0 for a fixed cost.</param>
    /// <param name="maxTime">Its longest time, which may be infinite; or 0 for a fixed cost.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal FixCost(double rate, double meanTime, double maxTime) =>
        (Rate, this.meanTime, this.maxTime) = (rate, meanTime, maxTime);

    /// <summary>The mean cost of a fix.</summary>
    public double Mean => maxTime > 0 ? Rate * meanTime : Rate;

    /// <summary>The cost of a fix or, if it has a <see cref="Duration"/>, of a unit of that.</summary>
    internal double Rate { get; }

    internal (double Mean, double? Most)? Duration =>
        maxTime > 0 ? (meanTime, double.IsFinite(maxTime) ? maxTime : null) : null;

    /// <summary>The most that a fix can cost.</summary>
    internal double Most => maxTime == 0 ? Rate : double.IsFinite(maxTime) ? Rate * maxTime : maxTime;

    internal bool IsRandom => maxTime > 0 && Mean > 0;

    /// <summary>Every fix costs the same.</summary>
    public static FixCost Each(double amount) => Unplaced.Fixed(amount);

    /// <summary>A fix costs <paramref name="rate"/> times its duration, which is exponential.</summary>
    /// <param name="rate">The cost of a unit of time spent fixing.</param>
    /// <param name="meanTime">The mean duration, after any cut.</param>
    /// <param name="maxTime">If given, durations are cut off here. It must be over twice the mean.</param>
    public static FixCost Timed(double rate, double meanTime, double? maxTime = null) =>
        Unplaced.Timed(rate, meanTime, maxTime);
}

/// <summary>The keys that give the cost of a fix, inside one table.</summary>
internal sealed class FixKeys(string table)
{
    private readonly Key each = new($"{table}.each", Domain.FromZero), rate = new($"{table}.rate", Domain.FromZero);
    private readonly Key meanTime = new($"{table}.mean_time", Domain.FromZero);
    private readonly Key maxTime = new($"{table}.max_time", Domain.AboveZero);

    public string[] Names => [each.Name, rate.Name, meanTime.Name, maxTime.Name];

    public FixCost Fixed(double amount) => new(each.Checked(amount), meanTime: 0, maxTime: 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FixCost Timed(double perTime, double mean, double? most)
    {
        if (maxTime.Checked(most) <= 2 * meanTime.Checked(mean))
        {
            throw CutTooSoon();
        }

        return new(rate.Checked(perTime), mean, most ?? double.PositiveInfinity);
    }

    public Recipe<FixCost> Bind(Binder binder)
    {
        foreach (var timed in Names.Skip(1))
        {
            binder.Exclusive(each.Name, timed);
        }

        if (!Names.Skip(1).Any(binder.Has))
        {
            var amount = binder.Required(each);
            return varied => Fixed(amount.In(varied));
        }

        var (perTime, mean, most) = (binder.Required(rate), binder.Required(meanTime), binder.Optional(maxTime));
        if (!mean.IsVaried && !most.IsVaried)
        {
            binder.Placed(() => Timed(1, mean.Fixed, most.OrNull([])));
        }

        return varied => Timed(perTime.In(varied), mean.In(varied), most.OrNull(varied));
    }

    private BadInputException CutTooSoon() => new(
        maxTime.Name,
        "an exponential time that is cut off has a mean under half of the cut",
        "Make max_time more than twice mean_time, or remove it.");
}
