using System.Runtime.InteropServices;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;

namespace ReleaseModels.Studies.Summaries;

// A study's folder keeps these records under these names. A number that does not exist is NaN.

/// <summary>
/// What the first points of a study say, or all of them once it is complete. It is the same whatever ranges they came
/// in.
/// </summary>
/// <param name="Design">The design's name.</param>
/// <param name="Keys">The varied keys.</param>
/// <param name="Points">How many points it covers, and how they ended.</param>
/// <param name="Converged">Whether the study stopped here, since every interval was within its tolerance.</param>
/// <param name="Outputs">Each result.</param>
/// <param name="Changes">For listed designs, the first points beside the plan as it stands.</param>
/// <param name="Warnings">Those of the plan, then those about points left out.</param>
internal sealed record StudySummary(
    string Design,
    ImmutableArray<string> Keys,
    Tally Points,
    bool Converged,
    ImmutableArray<OutputSummary> Outputs,
    ImmutableArray<Change> Changes,
    ImmutableArray<Warning> Warnings)
{
    // A summary that was stored before these were worked out has none of them.

    public ImmutableArray<InputRange> Inputs { get; init => field = value.IsDefault ? [] : value; } = [];

    public ImmutableArray<FailureCause> Failures { get; init => field = value.IsDefault ? [] : value; } = [];

    /// <summary>Given if the study decides, once it has points to decide on.</summary>
    public StudyDecision? Decision { get; init; }

    /// <summary>Whether its draws are too few to reach the ends of the middle 95%.</summary>
    public bool HasFewDraws { get; init; }

    /// <summary>Whether it was stored before indices and effects allowed for points with no answer.</summary>
    public bool MayBeSkewedByGaps => Inputs.IsEmpty && Points.Ok < Points.Done && Design is "sobol" or "grid";

    /// <summary>Whether shares of its points are chances, as those of lists and of Morris's levels are not.</summary>
    public bool ShowsChances => Design is "latin-hypercube" or "sobol" or "bootstrap" && !HasFewDraws;

    public OutputSummary Of(Result result) => Outputs.First(output => output.Name == result.Name);

    /// <summary>The main results, whose drivers are shown and warned of.</summary>
    public IEnumerable<(Result Result, OutputSummary Output)> Charted() =>
        Outputs.Select(output => (Result: Results.Named(output.Name), output))
            .Where(pair => pair.Result.Title is not null);
}

internal sealed record Tally(long Ok, long Infeasible, long Error)
{
    public static Tally None { get; } = new(0, 0, 0);

    public long Done => Ok + Infeasible + Error;

    public Tally With(Tally more) => new(Ok + more.Ok, Infeasible + more.Infeasible, Error + more.Error);

    public Tally With(Block block)
    {
        var statuses = MemoryMarshal.AsBytes(block.Statuses.AsSpan());
        var ok = statuses.Count((byte)PointStatus.Ok);
        var infeasible = statuses.Count((byte)PointStatus.Infeasible);
        return new(Ok + ok, Infeasible + infeasible, Error + block.Count - ok - infeasible);
    }
}
