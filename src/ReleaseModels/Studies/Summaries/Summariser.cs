using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Summaries;

/// <summary>
/// Folds a study's points, in the order of their indices, into a summary of bounded size. It has one owner.
/// </summary>
internal sealed class Summariser
{
    /// <summary>With fewer samples in each scramble than this gives, an interval can be narrow by luck.</summary>
    private const long FirstCheck = 16 * SampledDesign.Parts;

    /// <summary>
    /// A summary made while the study runs sorts only this many rows, so that it is as quick at any size.
    /// </summary>
    private const int QuickRows = 4096;

    /// <summary>With fewer draws than this, one of them is more than the 2.5% at an end.</summary>
    private const int FewestDraws = 40;

    private readonly StudyDefinition definition;
    private readonly StudySection section;
    private readonly Design design;
    private readonly Moments[] moments;
    private readonly RowSample sample;
    private readonly Drivers? drivers;
    private readonly ChangeList? changes;
    private readonly ImmutableArray<InputRange> inputs;
    private readonly FailureCauses[] causes;
    private readonly Decider? decider;
    private readonly string?[] firstProblem = new string?[3];
    private long nextCheck = long.MaxValue;

    /// <param name="definition">The study.</param>
    /// <param name="study">Its solvers, if it has kinds of its own. Otherwise they are bound when needed.</param>
    public Summariser(StudyDefinition definition, Study? study = null)
    {
        (this.definition, section) = (definition, definition.Section());
        design = section.Design(definition.OwnValues);
        var columns = definition.Columns.Length;
        moments = Moments.Many(columns);
        changes = design is ListedDesign listed ? new(definition, listed) : null;
        sample = new(PointStatus.Ok, columns);
        inputs = InputRange.Of(section, design);
        causes = [new(PointStatus.Infeasible, design), new(PointStatus.Error, design)];
        Study Bind() => study ?? new StudyBinder(Solvers.Bind).Bind(definition);
        decider = definition.Dates is null ? null : new(definition, (SampledDesign)design, Bind);
        drivers = design switch
        {
            Saltelli sobol => new SobolDrivers(sobol, columns),
            Morris morris => new MorrisDrivers(morris, columns),
            OneAtATime each => new TornadoDrivers(each, columns),
            Grid grid => new GridDrivers(grid, sample, columns),
            _ => null,
        };
        if (section.Tolerance is not null && design is Saltelli checkedDesign)
        {
            nextCheck = FirstCheck * checkedDesign.GroupSize;
        }
    }

    /// <summary>The points folded so far. The next block must start where they end.</summary>
    public Tally Points { get; private set; } = Tally.None;

    /// <summary>
    /// Whether the tolerance was met. It is checked each time the samples double, so where a study stops depends on the
    /// study alone.
    /// </summary>
    public bool Converged { get; private set; }

    public bool IsComplete => Converged || Points.Done == design.Count;

    /// <summary>The points that the study has, as far as is known yet.</summary>
    public long Total => Converged ? Points.Done : design.Count;

    public void Add(Block block)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(block.Start, Points.Done);
        while (!IsComplete && Points.Done < block.End)
        {
            Fold(block.Within(Points.Done, Min(nextCheck, design.Count)));
            if (Points.Done == nextCheck)
            {
                (Converged, nextCheck) = (IsWithinTolerance(), 2 * nextCheck);
            }
        }
    }

    /// <param name="quick">Whether to take quantiles and ranks from a few rows only.</param>
    public StudySummary Summary(bool quick = false)
    {
        var intervals = new IntervalWarnings(design, Points.Ok, inputs);
        var outputs = Outputs(quick ? QuickRows : RowSample.Capacity)
            .Select(output => output with { HasHeavyTails = intervals.HasHeavyTails(output) });
        var keys = design.Factors.Select(factor => factor.Key);
        var summary = new StudySummary(
            section.Name, [.. keys], Points, Converged, [.. outputs], changes?.All ?? [], Warnings: [])
        {
            Inputs = inputs,
            Failures = [.. causes.SelectMany(each => each.Find(sample, Points.Ok, quick ? QuickRows : 4 * QuickRows))],
            Decision = decider?.Decide(allHaveAnAnswer: Points.Infeasible == 0, definition.Warnings),
            HasFewDraws = design is SampledDesign sampled && sampled.DrawsIn(Points.Ok) < FewestDraws,
        };
        var warnings = new StudyWarnings(
            summary, firstProblem[(int)PointStatus.Infeasible], firstProblem[(int)PointStatus.Error]);
        var ofPoints = warnings.OfDecision(definition.Warnings).Concat(warnings.OfPoints());
        var atTheEnd = IsComplete ? warnings.OfCompleteStudy(section).Concat(intervals.Of(summary)) : [];
        return summary with { Warnings = [.. definition.Warnings, .. ofPoints, .. atTheEnd] };
    }

    private IEnumerable<OutputSummary> Outputs(int mostRows)
    {
        var view = new SampleView(sample, sample.Rows(mostRows), design);
        return definition.Columns.Select((_, column) => view.Describe(column, Output(column)));
    }

    private OutputSummary Output(int column)
    {
        var (name, seen) = (definition.Columns[column], moments[column]);
        var output = new OutputSummary(name, seen.Count, seen.Mean, seen.Sd, seen.Least, seen.Greatest)
        {
            Baseline = definition.OwnResult(column),
            Noise = SearchNoise.Of(column, definition.Columns, moments),
        };

        // Points that agree with each other can still differ from the plan as it stands, which a tornado shows.
        var mayVary = output.Varies || design is OneAtATime;
        return mayVary && drivers?.Describe(column, output) is { Varies: true } described ? described : output;
    }

    private static IEnumerable<Estimate> IndicesOf(OutputSummary output) =>
    [
        .. output.Sobol.SelectMany(index => (Estimate[])[index.First, index.Total]),
        .. output.SobolPairs.Select(pair => pair.Second),
        .. output.FirstOrder.Select(index => index.First),
    ];

    private bool IsWithinTolerance()
    {
        var outputs = definition.Columns.Select((_, column) => Output(column)).ToList();
        var lacksIndices = outputs.Exists(output => output.Varies && output.Sobol.IsEmpty);
        var varying = (lacksIndices ? Outputs(RowSample.Capacity) : outputs).Where(output => output.Varies);
        bool IsNarrow(Estimate estimate) => estimate.High - estimate.Low <= section.Tolerance;
        return Points.Ok >= FirstCheck
            && varying.All(output => IndicesOf(output).DefaultIfEmpty(Estimate.Unknown).All(IsNarrow));
    }

    private void Fold(Block block)
    {
        for (var column = 0; column < moments.Length; column++)
        {
            if (block.Columns[column] is [var only])
            {
                moments[column].Add(only, block.Count);
            }
            else
            {
                moments[column].Add(block.Columns[column]);
            }
        }

        sample.Add(block);
        drivers?.Add(block);
        decider?.Add(block);
        Array.ForEach(causes, each => each.Add(block));
        for (var row = 0; row < block.Messages.Length; row++)
        {
            firstProblem[(int)block.Statuses[row]] ??= $"point {block.Start + row}: {block.Messages[row]}";
        }

        changes?.Add(block);
        Points = Points.With(block);
    }
}
