using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Summaries;

namespace ReleaseModels.Studies;

/// <summary>What a study's points say together: the figures of <c>study run --json</c>.</summary>
public sealed class StudyOutcome
{
    private readonly StudySummary summary;

    internal StudyOutcome(StudySummary summary)
    {
        this.summary = summary;
        Results = ResultSummary.Table(summary.Outputs, output => output.Name, output => new ResultSummary(output));
        Decision = summary.Decision is { } decision ? new(decision) : null;
    }

    /// <summary>Each result by its dotted name, over the points that are ok.</summary>
    public IReadOnlyDictionary<string, ResultSummary> Results { get; }

    /// <summary>The points' own best release times.</summary>
    public ResultSummary ReleaseTime => Results[Solving.Results.ReleaseTime.Name];

    /// <summary>Their expected costs.</summary>
    public ResultSummary ExpectedCost => Results[Solving.Results.ExpectedCost.Name];

    /// <summary>The one release time over all the points. Null unless the design decides.</summary>
    public DecisionSummary? Decision { get; }

    /// <summary>The reasons to doubt any of this.</summary>
    public IReadOnlyList<Warning> Warnings => summary.Warnings;

    /// <summary>How many points ended one way.</summary>
    public long Count(PointStatus status) => status switch
    {
        PointStatus.Ok => summary.Points.Ok,
        PointStatus.Infeasible => summary.Points.Infeasible,
        _ => summary.Points.Error,
    };
}

/// <summary>
/// One result over a study's points, and what moves it, by key or group. A table is empty unless the design gives it
/// and the result varies.
/// </summary>
public sealed class ResultSummary
{
    private readonly OutputSummary output;

    internal ResultSummary(OutputSummary output) => this.output = output;

    /// <summary>The mean.</summary>
    public double Mean => output.Mean;

    /// <summary>The sample standard deviation.</summary>
    public double Sd => output.Sd;

    /// <summary>The least value.</summary>
    public double Min => output.Min;

    /// <summary>The greatest value.</summary>
    public double Max => output.Max;

    /// <summary>Quantiles by their shares, such as 0.025, 0.5 and 0.975.</summary>
    public IReadOnlyDictionary<double, double> Quantiles => Table(output.Quantiles, at => at.Share, at => at.Value);

    /// <summary>The share of the variance that a key explains alone.</summary>
    public IReadOnlyDictionary<string, Estimate> FirstOrder => output.Sobol.IsEmpty
        ? Table(output.FirstOrder, index => index.Key, index => index.First)
        : Table(output.Sobol, index => index.Key, index => index.First);

    /// <summary>Sobol's total index: that share, with the key's interactions.</summary>
    public IReadOnlyDictionary<string, Estimate> Total => Table(output.Sobol, index => index.Key, index => index.Total);

    /// <summary>Spearman's ρ between a key and the result.</summary>
    public IReadOnlyDictionary<string, Estimate> RankCorrelation =>
        Table(output.Correlations, key => key.Key, key => key.Rho);

    /// <summary>Morris's μ*, the mean size of a key's effect.</summary>
    public IReadOnlyDictionary<string, Estimate> MuStar => Table(output.Morris, key => key.Key, key => key.MuStar);

    internal static OrderedDictionary<TKey, TValue> Table<TItem, TKey, TValue>(
        IEnumerable<TItem> items, Func<TItem, TKey> key, Func<TItem, TValue> value)
        where TKey : notnull =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));
}

/// <summary>The one release time that is best while it is not known which point is true.</summary>
public sealed class DecisionSummary
{
    private readonly StudyDecision decision;

    internal DecisionSummary(StudyDecision decision) => this.decision = decision;

    /// <summary>That time. Null if there is none, and then <see cref="Message"/> says why.</summary>
    public Estimate? ReleaseTime => IfKnown(decision.ReleaseTime);

    /// <summary>Its mean cost over the points.</summary>
    public Estimate? ExpectedCost => IfKnown(decision.ExpectedCost);

    /// <summary>Why there is no such time, and what to do.</summary>
    public string? Message => decision.Message;

    /// <summary>The mean saving from knowing everything before choosing (EVPI), under a goal of least cost.</summary>
    public Estimate? ValueOfAllInformation => IfKnown(decision.WorthOfAll);

    /// <summary>The same for each key and each group (EVPPI).</summary>
    public IReadOnlyDictionary<string, Estimate> ValueOfInformation =>
        ResultSummary.Table(decision.Keys, key => key.Key, key => key.Worth);

    private static Estimate? IfKnown(Estimate estimate) => double.IsNaN(estimate.Value) ? null : estimate;
}
