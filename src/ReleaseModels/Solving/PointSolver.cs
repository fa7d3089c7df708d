using ReleaseModels.Numerics;
using ReleaseModels.Planning;

namespace ReleaseModels.Solving;

/// <summary>How a point of a study ended.</summary>
public enum PointStatus : byte
{
    /// <summary>It has a best time.</summary>
    Ok,

    /// <summary>No time meets its limits.</summary>
    Infeasible,

    /// <summary>A value is out of range, no curve fits, or later is always better.</summary>
    Error,
}

/// <summary>How a point ended. One that is not <see cref="PointStatus.Ok"/> says why.</summary>
internal readonly record struct PointOutcome(PointStatus Status, string? Message = null)
{
    /// <summary>How the search for a release time ended, so that explaining the answer need not repeat it.</summary>
    public SearchOutcome Search { get; init; }
}

/// <summary>
/// What fitting hands to the search. It is immutable, and points that need no fit of their own share one.
/// </summary>
internal abstract record Basis;

/// <summary>
/// A plan with its names resolved, ready to be solved for any values of its varied keys, in the pipeline's three
/// stages. It is immutable, so threads may share it. Each stage takes the varied values in the order in which their
/// keys were bound. A value out of range is an <see cref="PointStatus.Error"/> outcome of <see cref="Optimize"/>, not
/// an exception.
/// </summary>
internal abstract class PointSolver
{
    /// <summary>The names of the <see cref="Results"/> in a row. The time and the cost are among them.</summary>
    public abstract ImmutableArray<string> Columns { get; }

    /// <summary>Reasons to doubt every point, such as data that shows no growth.</summary>
    public abstract ImmutableArray<Warning> Warnings { get; }

    /// <summary>What <see cref="Fit"/> gives for every point alike, if it does.</summary>
    public virtual Basis? SharedBasis => null;

    /// <summary>Whether <see cref="AssessRisk"/> has anything to do.</summary>
    public virtual bool AssessesRisk => true;

    /// <summary>
    /// The plan's own value of a numeric key: written, fitted or the default. Null where it has none.
    /// </summary>
    public abstract double? ValueOf(string key);

    public abstract Basis Fit(ReadOnlySpan<double> varied);

    /// <summary>
    /// In place of <see cref="Fit"/>, for a bootstrap: draws new data from the fitted curve, and fits that.
    /// </summary>
    public abstract Basis Refit(ReadOnlySpan<double> varied, ref RandomStream random);

    /// <summary>
    /// Finds the best time, and fills <paramref name="row"/> but for its risk columns. NaN stands where there is no
    /// value.
    /// </summary>
    public abstract PointOutcome Optimize(Basis basis, ReadOnlySpan<double> varied, Span<double> row);

    /// <summary>
    /// The same as <see cref="Optimize"/> for four points at once, to the bit, and faster. If it returns false,
    /// the points are to be solved one by one. It may throw what one of them would end in.
    /// </summary>
    /// <param name="bases">Each point's basis.</param>
    /// <param name="varied">Their varied values, each point's at the start of its quarter.</param>
    /// <param name="rows">Their rows, likewise. They hold NaN.</param>
    /// <param name="outcomes">How each point ended.</param>
    public virtual bool TryOptimizeFour(
        ReadOnlySpan<Basis> bases, ReadOnlySpan<double> varied, Span<double> rows, Span<PointOutcome> outcomes) =>
        false;

    /// <summary>Fills the risk columns, if there are any, of a row that <see cref="Optimize"/> found ok.</summary>
    public abstract void AssessRisk(Basis basis, ReadOnlySpan<double> varied, Span<double> row);
}
