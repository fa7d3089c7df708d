using ReleaseModels.Solving;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>One solved point of a study: a row of its export.</summary>
public sealed class StudyPoint
{
    private readonly Design design;
    private readonly ImmutableArray<string> columns;

    private StudyPoint(Block row, Design design, ImmutableArray<string> columns) =>
        (Row, this.design, this.columns) = (row, design, columns);

    /// <summary>Its place in the design, from 0.</summary>
    public long Index => Row.Start;

    /// <summary>How it ended.</summary>
    public PointStatus Status => Row.Statuses[0];

    /// <summary>Why it is not ok; otherwise null.</summary>
    public string? Message => Row.MessageAt(0);

    /// <summary>The value of each varied key.</summary>
    public IReadOnlyDictionary<string, double> Inputs => field ??= new NumberTable<string>(
        design.Factors.Zip(design.Point(Index), (factor, value) => KeyValuePair.Create(factor.Key, value)));

    /// <summary>Each result by its dotted name, such as <c>cost_terms.testing</c>. NaN where there is none.</summary>
    public IReadOnlyDictionary<string, double> Results => field ??= new NumberTable<string>(
        columns.Select((name, column) => KeyValuePair.Create(name, Row.ValueAt(0, column))));

    /// <summary>The best release time; NaN unless it is ok.</summary>
    public double ReleaseTime => Row.ValueAt(0, Solving.Results.ReleaseTime.PlaceIn(columns));

    /// <summary>The expected cost of that release; NaN unless it is ok.</summary>
    public double ExpectedCost => Row.ValueAt(0, Solving.Results.ExpectedCost.PlaceIn(columns));

    /// <summary>A block of this point alone.</summary>
    internal Block Row { get; }

    internal static IEnumerable<StudyPoint> AllOf(Block block, Design design, ImmutableArray<string> columns) =>
        from row in Enumerable.Range(0, block.Count)
        select new StudyPoint(block.Within(block.Start + row, block.Start + row + 1), design, columns);

    internal bool IsOf(Study study) => ReferenceEquals(design, study.Design);
}
