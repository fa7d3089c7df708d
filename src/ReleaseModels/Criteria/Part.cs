using ReleaseModels.Data;
using ReleaseModels.Forecasting;

namespace ReleaseModels.Criteria;

/// <summary>The bugs that a criterion picks, as a share of the one forecast of them all.</summary>
internal sealed class Part
{
    /// <summary>Enough draws to give a chance to within a point; and to within two, for a table of many.</summary>
    private const int FineDraws = 4096, RoughDraws = 512;

    private readonly BugHistory history;
    private readonly Lazy<ClosingPace> pace;
    private readonly bool isPicked;

    private Part(BugHistory history, Forecaster law, IReadOnlyList<Bug>? bugs, Lazy<ClosingPace> pace, bool isPicked)
    {
        (this.history, Law, Bugs, this.pace, this.isPicked) = (history, law, bugs, pace, isPicked);
        Seen = bugs?.Count(bug => bug.Found >= 0) ?? history.Failures.Failures;
    }

    public Forecaster Law { get; }

    /// <summary>Null where the history has only counts.</summary>
    public IReadOnlyList<Bug>? Bugs { get; }

    public long Seen { get; }

    public Share Share { get; private set; } = Share.Whole;

    public int Draws { get; private init; } = FineDraws;

    public double Today => history.Failures.End;

    public Backlog Backlog => field ??= new(Bugs!, Today, pace.Value);

    /// <summary>Its own failures since testing began.</summary>
    public FailureData Failures =>
        ReferenceEquals(Bugs, history.Bugs) ? history.Failures : new BugHistory(Bugs!, Today).Failures;

    public static Part Whole(BugHistory history, Calibration calibration) => new(
        history,
        new(history.Failures, calibration),
        history.Bugs,
        new(() => new(history.Bugs!, history.Failures.End)),
        isPicked: false);

    /// <summary>The bugs of the whole that have a tag; or the whole, for none.</summary>
    public Part Tagged(string? tag)
    {
        if (tag is null)
        {
            return this;
        }

        var own = Bugs!.Where(bug => bug.Tags.Contains(tag)).ToList();
        var part = new Part(history, Law, own, new(() => new(own, Today, pace.Value)), isPicked: true);
        part.Share = Share.Of(part.Seen, Seen);
        return part;
    }

    /// <summary>
    /// Its bugs in one group, of which there are <paramref name="inGroup"/> in all. They keep its pace.
    /// </summary>
    public Part Within(IReadOnlyList<Bug> own, long inGroup)
    {
        var (part, all) = (new Part(history, Law, own, pace, isPicked) { Draws = RoughDraws }, Law.Data.Failures);
        part.Share = isPicked ? Share.Of(part.Seen, inGroup, all) : Share.OfGroup(inGroup, all);
        return part;
    }

    /// <summary>The law of its new bugs between two times to come.</summary>
    public CountLaw Count(double from, double to) => Law.Count(from, to).Thinned(Share);

    /// <summary>The bugs open at a time from today on, and the chance that they are at most some number.</summary>
    public (Forecast Forecast, Func<double, double> AtMost) OpenAt(double time)
    {
        var (draws, mean) = time > Today ? Backlog.At(time, Law, Share, Draws) : ([Backlog.Open], Backlog.Open);
        var (low, high) = (Min(Quantile(Forecast.Tail), Floor(mean)), Max(Quantile(1 - Forecast.Tail), Ceiling(mean)));
        var forecast = new Forecast(time, mean, low, high) { Typical = Quantile(0.5) };

        // While time is left, nothing is certain, even if every draw agrees.
        var doubt = time > Today ? 0.5 : 0;
        return (forecast, most => (draws.Count(draw => draw <= most) + doubt) / (draws.Length + 2 * doubt));

        double Quantile(double chance) => draws[(int)(chance * draws.Length)];
    }
}
