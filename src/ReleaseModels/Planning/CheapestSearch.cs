using System.Runtime.CompilerServices;
using ReleaseModels.Costs;
using ReleaseModels.Numerics;
using ReleaseModels.Numerics.Generic;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Planning;

/// <summary>
/// The global minimum of the expected cost over a range of times, by branch and bound, with no allocation.
/// The range is cut at every kink and at the intensity's peak, and into cells that double in length until the rising
/// terms alone cost more than the best time so far. A cell is dropped if a bound shows that it holds nothing better,
/// and otherwise halved until the curve changes little across it. Then its ends' slopes show whether it holds a
/// minimum, which is found as a root of the slope: values alone would give only half the digits.
/// <para>
/// There is a plan in each lane. A step masks out the lanes that do not take it, so each probes the times that it
/// would alone, in the same order, and ends on the same bits.
/// </para>
/// </summary>
[SkipLocalsInit]
internal ref struct CheapestSearch<T>
    where T : struct
{
    public CostFunction<T> Cost;

    /// <summary>Costs this close, relatively, are equal but for rounding.</summary>
    private const double Tie = 1e-11;

    /// <summary>
    /// The intensity and the time may each change by this factor across a cell whose ends speak for its inside.
    /// </summary>
    private const double Gentle = 4;

    /// <summary>
    /// How many more times a cell is halved where rising and falling terms so nearly cancel that they may cross more
    /// than once.
    /// </summary>
    private const int Doubts = 7;

    /// <summary>
    /// Nothing is known of the shape of a program's own formula. So its cells are halved, while the bound leaves them
    /// open, down to this share of their time.
    /// </summary>
    private const double CustomCell = 1.0 / 256;

    /// <summary>A slope this small a share of its terms' slopes is 0: it places the time to about ten digits.</summary>
    private const double Level = 1e-11;

    private bool isCustom;
    private TimeGrid<T> grid;
    private T from, to, scale, peak, leastFalling, bestTime, bestCost, ceiling;
    private Mask<T> bestIsMinimum;

    /// <summary>The lanes in which a descent waits, and the ends of its cell.</summary>
    private Mask<T> waiting;
    private End waitingEarly, waitingLate;

    /// <summary>The cheapest time that <see cref="Find"/> found in a lane.</summary>
    public readonly PricedTime this[int lane] => new(InLane(bestTime, lane), InLane(bestCost, lane));

    /// <summary>Gives a lane its range, and its process's scale and last peak.</summary>
    [MethodImpl(Inline)]
    public void Set(int lane, in CostModel model, in TimeRange range, double ownScale, double ownPeak)
    {
        (Lane(ref from, lane), Lane(ref to, lane), Lane(ref grid.Step, lane)) = (range.From, range.To, range.Grid.Step);
        (Lane(ref scale, lane), Lane(ref peak, lane)) = (ownScale, ownPeak);
        Lane(ref leastFalling, lane) = model.LeastFalling(range.To);
        isCustom = model.IsCustom;
    }

    /// <summary>Searches some lanes, whose ranges are not empty.</summary>
    public void Find(Mask<T> lanes)
    {
        var endless = Of<T>(double.PositiveInfinity);
        (bestTime, bestCost, ceiling) = (from, endless, endless);
        Cost.Probe(from, lanes, out var first, out _);
        Offer(first.Time, first.Cost, lanes, first.Slope >= 0);
        March(first, Cost.NextKink(from, lanes, endless), lanes);
        Descend(waiting);
    }

    /// <summary>
    /// Probes ever later times first, and searches the cells on the way back, when the bound to beat is at its
    /// tightest. At a kink it starts again on the other side.
    /// </summary>
    private void March(in Probe<T> last, T kink, Mask<T> lanes)
    {
        var laterIsDearer = (last.Slope > 0) & (last.Rising.Value + leastFalling > ceiling);
        lanes &= !laterIsDearer & (last.Rising.Value < double.PositiveInfinity);
        if (!lanes.Any)
        {
            return;
        }

        var resumes = grid.AtOrAfter(kink);
        var hasMore = resumes <= to;
        var end = hasMore.Any ? hasMore.Choose(grid.Before(resumes), to) : to;
        var ended = lanes & (last.Time >= end);
        var (going, restarting) = (lanes & !ended, ended & hasMore);

        var isUnderWay = last.Time > 0;
        var stride = isUnderWay.Choose(last.Time + last.Time, scale);
        var peakComesFirst = (peak > last.Time) & ((peak < stride) | !isUnderWay) & (peak < end);
        var (wanted, soonest) = (grid.AtOrAfter(peakComesFirst.Choose(peak, stride)), grid.After(last.Time));
        var time = going.Choose(Least(end, Most(soonest, wanted)), last.Time);
        if (ended.Any)
        {
            Offer(last.Time, last.Cost, ended, (last.Time >= to) & (last.Slope <= 0));
            time = restarting.Choose(Most(resumes, soonest), time);
            kink = Cost.NextKink(time, restarting, kink);
            lanes = going | restarting;
        }

        if (lanes.Any)
        {
            Cost.Probe(time, lanes, out var next, out _);
            Offer(time, next.Cost, lanes, restarting & (next.Slope >= 0));
            March(next, kink, lanes);
            Cell(last, next, Of<T>(Doubts), going);
        }
    }

    [MethodImpl(Inline)]
    private void Cell(in Probe<T> early, in Probe<T> late, T doubts, Mask<T> lanes)
    {
        // Between the cuts, each group of terms is least at one end of a cell.
        var leastField = Least(early.Field.Value, late.Field.Value);
        lanes &= !(early.Rising.Value + leastField + Least(early.Failure.Value, late.Failure.Value) > ceiling);
        if (lanes.Any)
        {
            OpenCell(early, late, doubts, lanes);
        }
    }

    private void OpenCell(in Probe<T> early, in Probe<T> late, T doubts, Mask<T> lanes)
    {
        var dips = (early.Slope < 0) & (late.Slope > 0);
        var neighbours = lanes & grid.Neighbours(early.Time, late.Time);
        if (neighbours.Any)
        {
            var earlyWins = early.Cost < late.Cost;
            Offer(earlyWins.Choose(early.Time, late.Time), earlyWins.Choose(early.Cost, late.Cost), neighbours, dips);
            lanes &= !neighbours;
        }

        var moves = Abs(late.Rising.Value - early.Rising.Value)
            + Abs(late.Field.Value - early.Field.Value)
            + Abs(late.Failure.Value - early.Failure.Value);
        var sloping = lanes & (moves > Tie * Abs(early.Cost));
        var gentle = IsGentle(early, late);
        gentle = isCustom ? gentle & (late.Time - early.Time <= CustomCell * Most(late.Time, scale / 16)) : gentle;
        var doubted = sloping & gentle & (doubts > 0);
        doubted = doubted.Any ? doubted & IsInDoubt(early, late, dips) : doubted;
        var halving = (sloping & !gentle) | doubted;
        var descending = lanes & !halving & dips;
        if (descending.Any)
        {
            Postpone(early, late, descending);
        }

        if (halving.Any)
        {
            Halve(early, late, doubts - doubted.OrZero(Of<T>(1)), halving);
        }
    }

    private void Halve(in Probe<T> early, in Probe<T> late, T doubts, Mask<T> lanes)
    {
        var (time, isWide) = ((early.Time + late.Time) * 0.5, late.Time > Gentle * early.Time);
        if (isWide.Any)
        {
            time = isWide.Choose((early.Time > 0).Choose(Sqrt(early.Time) * Sqrt(late.Time), late.Time / Gentle), time);
        }

        Cost.Probe(lanes.Choose(grid.Between(early.Time, time, late.Time), late.Time), lanes, out var middle, out _);
        Offer(middle.Time, middle.Cost, lanes, default);
        var earlyFirst = middle.Slope > 0;
        Cell(early, middle, doubts, lanes & earlyFirst);
        Cell(middle, late, doubts, lanes);
        Cell(early, middle, doubts, lanes & !earlyFirst);
    }

    [MethodImpl(Inline)]
    private static Mask<T> IsGentle(in Probe<T> early, in Probe<T> late)
    {
        var (now, later) = (Most(early.Intensity, late.Intensity), Most(early.LaterIntensity, late.LaterIntensity));
        return ((early.Time <= 0) | (late.Time <= Gentle * early.Time))
            & (now <= Gentle * Least(early.Intensity, late.Intensity))
            & ((later <= Gentle * Least(early.LaterIntensity, late.LaterIntensity)) | (later < now / 100))
            & (late.Rising.Value < double.PositiveInfinity);
    }

    /// <summary>
    /// Whether the slope may cross 0 more often than the ends show, in a cell that could then hold the best time.
    /// </summary>
    private readonly Mask<T> IsInDoubt(in Probe<T> early, in Probe<T> late, Mask<T> dips)
    {
        var (width, rise) = (late.Time - early.Time, late.Slope - early.Slope);
        T low = default, high = default, against = default;
        Include(early.Rising, late.Rising);
        Include(early.Field, late.Field);
        Include(early.Failure, late.Failure);
        var turns = dips | ((early.Slope > 0) ^ (late.Slope > 0));
        var isPlain = (low > 0) | (high < 0) | ((against < Abs(rise) * 0.25) & turns);
        var isDear = Most(early.Cost + low * width, late.Cost - high * width) > ceiling;
        return (dips | !isDear) & !isPlain;

        [MethodImpl(Inline)]
        void Include(in ValueAndSlope<T> first, in ValueAndSlope<T> last)
        {
            var (least, most) = first.SlopesUntil(last, width);
            var along = (rise > 0).Choose(last.Slope - first.Slope, first.Slope - last.Slope);
            (low, high) = (low + least, high + most);
            against += most - least - Most(default, along);
        }
    }

    /// <summary>
    /// A descent waits until the next is due or the cells are done. Then the lanes can descend together, whichever
    /// cells their minima are in.
    /// </summary>
    private void Postpone(in Probe<T> early, in Probe<T> late, Mask<T> lanes)
    {
        Descend(waiting & lanes);
        waitingEarly.Take(early, Balance(early), lanes);
        waitingLate.Take(late, Balance(late), lanes);
        waiting |= lanes;
    }

    private void Descend(Mask<T> lanes)
    {
        if (!lanes.Any)
        {
            return;
        }

        ref End early = ref waitingEarly, late = ref waitingLate;
        var bracket = new RootBracket<T>(early.Time, early.Balance, late.Time, late.Balance, grid.Step);
        var open = lanes;
        while ((open &= bracket.Next(out var time)).Any)
        {
            Cost.Probe(open.Choose(time, late.Time), open, out var probe, out _);
            var balance = Balance(probe);
            var (isLevel, isEarly) = (Abs(balance) < Level, balance <= 0);

            // A level time closes both ends on itself.
            early.Take(probe, balance, open & (isLevel | isEarly));
            late.Take(probe, balance, open & (isLevel | !isEarly));
            open &= !isLevel;
            bracket.Narrow(time, balance);
        }

        var earlyWins = early.Cost <= late.Cost;
        Offer(earlyWins.Choose(early.Time, late.Time), earlyWins.Choose(early.Cost, late.Cost), lanes, lanes);
    }

    /// <summary>
    /// The slope as a share of its terms' slopes, which is nearly straight in time where they are exponential.
    /// </summary>
    [MethodImpl(Inline)]
    private static T Balance(in Probe<T> probe)
    {
        var share = probe.Slope / (Abs(probe.Rising.Slope) + Abs(probe.Field.Slope + probe.Failure.Slope));
        var isNumber = AreEqual(share, share);
        return isNumber.All ? share : isNumber.Choose(share, (probe.Slope > 0).Choose(Of<T>(1), Of<T>(-1)));
    }

    /// <summary>
    /// Among costs that tie, a true local minimum is preferred to a time that merely lies on the flat near it.
    /// </summary>
    [MethodImpl(Inline)]
    private void Offer(T time, T cost, Mask<T> lanes, Mask<T> isMinimum)
    {
        var slack = Tie * Abs(cost);
        var wins = lanes & ((cost + slack < bestCost) | (isMinimum & !bestIsMinimum & (cost <= ceiling)));
        bestTime = wins.Choose(time, bestTime);
        bestCost = wins.Choose(cost, bestCost);
        bestIsMinimum = wins.Choose(isMinimum, bestIsMinimum);
        ceiling = wins.Choose(cost + (slack + slack), ceiling);
    }

    /// <summary>What a descent needs of one end of its cell.</summary>
    private struct End
    {
        public T Time, Cost, Balance;

        [MethodImpl(Inline)]
        public void Take(in Probe<T> probe, T balance, Mask<T> lanes)
        {
            Time = lanes.Choose(probe.Time, Time);
            Cost = lanes.Choose(probe.Cost, Cost);
            Balance = lanes.Choose(balance, Balance);
        }
    }
}
