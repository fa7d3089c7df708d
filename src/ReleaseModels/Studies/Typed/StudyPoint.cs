using ReleaseModels.Solving;

namespace ReleaseModels.Studies;

/// <summary>One solved point of a study: a row of its export.</summary>
public sealed class StudyPoint
{
    private readonly Study study;

    /// <param name="study">Its study.</param>
    /// <param name="row">A block of this point alone.</param>
    internal StudyPoint(Study study, Block row) => (this.study, Row) = (study, row);

    /// <summary>Its place in the design, from 0.</summary>
    public long Index => Row.Start;

    /// <summary>How it ended.</summary>
    public PointStatus Status => Row.Statuses[0];

    /// <summary>Why it is not ok; otherwise null.</summary>
    public string? Message => Row.MessageAt(0);

    /// <summary>The value of each varied key.</summary>
    public IReadOnlyDictionary<string, double> Inputs => field ??= new NumberTable<string>(
        study.Design.Factors.Zip(study.Design.Point(Index), (factor, value) => KeyValuePair.Create(factor.Key, value)));

    /// <summary>Each result by its dotted name, such as <c>cost_terms.testing</c>. NaN where there is none.</summary>
    public IReadOnlyDictionary<string, double> Results => field ??= new NumberTable<string>(
        study.Columns.Select((name, column) => KeyValuePair.Create(name, Row.ValueAt(0, column))));

    /// <summary>The best release time; NaN unless it is ok.</summary>
    public double ReleaseTime => Row.ValueAt(0, Solving.Results.ReleaseTime.PlaceIn(study.Columns));

    /// <summary>The expected cost of that release; NaN unless it is ok.</summary>
    public double ExpectedCost => Row.ValueAt(0, Solving.Results.ExpectedCost.PlaceIn(study.Columns));

    internal Block Row { get; }

    internal bool IsOf(Study other) => study == other;
}
