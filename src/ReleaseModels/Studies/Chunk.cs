using System.Buffers;
using System.Runtime.CompilerServices;
using ReleaseModels.Numerics;
using ReleaseModels.Planning;
using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;

namespace ReleaseModels.Studies;

/// <summary>
/// Some points in a row, with what the stages have found for each. A point that throws becomes an error row, and its
/// neighbours go on.
/// </summary>
internal sealed class Chunk
{
    /// <summary>Keeps a block of failed points small enough to send.</summary>
    private const int LongestMessage = 1000;

    /// <summary>In a study with fewer points, vector lanes would not win back the time to compile them.</summary>
    private const int LeastForLanes = 50_000;

    private readonly Study study;
    private readonly long start;
    private readonly int count, factors, numbers, width;
    private readonly PointStatus[] statuses;
    private readonly double[] points, rows;
    private readonly Basis[] bases;
    private readonly int[] variants;
    private string?[] messages = [];

    public Chunk(Study study, IndexRange range)
    {
        (this.study, start, count) = (study, range.Start, (int)range.Count);
        (factors, width) = (study.Design.Factors.Length, study.Columns.Length);
        foreach (var factor in study.Design.Factors)
        {
            numbers += factor.IsNumber ? 1 : 0;
        }

        statuses = new PointStatus[count];
        points = ArrayPool<double>.Shared.Rent(count * factors);
        rows = ArrayPool<double>.Shared.Rent(count * width);
        bases = new Basis[count];
        study.Design.Fill(start, count, points);
        variants = numbers == factors ? [] : TakeOutTexts();
    }

    private enum Stage
    {
        Fit,
        Optimize,
        AssessRisk,
    }

    public Chunk Fit(CancellationToken stop)
    {
        if (study.SharedBasis is not { } shared)
        {
            return Run(Stage.Fit, stop);
        }

        bases.AsSpan().Fill(shared);
        return this;
    }

    public Chunk Optimize(CancellationToken stop)
    {
        rows.AsSpan(0, count * width).Fill(double.NaN);
        return Run(Stage.Optimize, stop);
    }

    public Chunk AssessRisk(CancellationToken stop) => study.AssessesRisk ? Run(Stage.AssessRisk, stop) : this;

    /// <summary>Hands its results over, after which it is spent.</summary>
    public void MoveTo(BlockBuilder block)
    {
        if (variants.Length > 0)
        {
            AlignRows();
        }

        block.Add(statuses, rows.AsSpan(0, count * width), messages);
        ArrayPool<double>.Shared.Return(points);
        ArrayPool<double>.Shared.Return(rows);
    }

    public Basis BasisOf(int i) => bases[i];

    /// <summary>A point as a plan; null if it is in error.</summary>
    public Plan? PlanOf(int i) =>
        statuses[i] != PointStatus.Error && SolverOf(i) is ReleaseSolver solver
            ? solver.PlanOf(bases[i], points.AsSpan(i * factors, numbers))
            : null;

    /// <summary>An infeasible point has a profile too: the team does not know that it is the true one.</summary>
    public double[][] Profiles(DecisionFrame frame, CancellationToken stop) => Profiles(frame, OwnCostOf, stop);

    /// <summary>The profiles alone, of points whose results are known. Their times are not sought again.</summary>
    /// <param name="frame">The dates and the goal.</param>
    /// <param name="solved">Their results.</param>
    /// <param name="costColumn">Which of those is the expected cost.</param>
    public Block Profiles(DecisionFrame frame, Block solved, int costColumn)
    {
        for (var i = 0; i < count; i++)
        {
            var isPriced = frame.Covers(start + i) && solved.Statuses[i] != PointStatus.Error;
            statuses[i] = isPriced ? PointStatus.Ok : PointStatus.Error;
        }

        return new(start, statuses, Fit(default).Profiles(frame, i => solved.ValueAt(i, costColumn), default), []);
    }

    private double[][] Profiles(DecisionFrame frame, Func<int, double> ownCostOf, CancellationToken stop)
    {
        double[][] columns = [.. Enumerable.Range(0, frame.ProfileWidth).Select(_ => new double[count])];
        (Plan? Plan, int Row) last = default;
        for (var i = 0; i < count; i++)
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                if (frame.Covers(start + i) && PlanOf(i) is { } plan)
                {
                    var previous = last.Row == i - 1 ? last.Plan : null;
                    frame.Profile(plan, ownCostOf(i), columns, i, previous);
                    last = (plan, i);
                }
            }
            catch (Exception failure) when (failure is not OutOfMemoryException)
            {
                Fail(i, new(PointStatus.Error, failure.Message));
            }
        }

        return columns;
    }

    private PointSolver? SolverOf(int i) => study.Variants[variants.Length > 0 ? variants[i] : 0].Solver;

    private double OwnCostOf(int i) => rows[(i * width) + Results.ExpectedCost.PlaceIn(SolverOf(i)!.Columns)];

    private Chunk Run(Stage stage, CancellationToken stop)
    {
        var usesLanes = stage == Stage.Optimize && study.Design.Count >= LeastForLanes;
        var (variant, columns) = ((Variant?)null, 0);
        for (var i = 0; i < count; i++)
        {
            stop.ThrowIfCancellationRequested();
            if (statuses[i] != PointStatus.Ok)
            {
                continue;
            }

            if (variant is null || variants.Length > 0)
            {
                variant = study.Variants[variants.Length > 0 ? variants[i] : 0];
                columns = variant.Solver?.Columns.Length ?? 0;
            }

            if (usesLanes && TryOptimizeFour(variant.Solver, i))
            {
                i += SimdMath.Count - 1;
                continue;
            }

            var outcome = variant.Solver is { } solver
                ? Step(stage, solver, i, rows.AsSpan(i * width, columns))
                : new(PointStatus.Error, variant.Refusal);
            if (outcome.Status != PointStatus.Ok)
            {
                Fail(i, outcome);
            }
        }

        return this;
    }

    /// <summary>Solves a point with the next three, if they share its solver. The results are the same.</summary>
    private bool TryOptimizeFour(PointSolver? solver, int first)
    {
        const int Four = SimdMath.Count;
        var areAlike = first + Four <= count
            && !statuses.AsSpan(first, Four).ContainsAnyExcept(PointStatus.Ok)
            && (variants.Length == 0 || !variants.AsSpan(first, Four).ContainsAnyExcept(variants[first]));
        if (solver is null || !areAlike)
        {
            return false;
        }

        var outcomes = new InlineArray4<PointOutcome>();
        var varied = points.AsSpan(first * factors, Four * factors);
        try
        {
            var theirRows = rows.AsSpan(first * width, Four * width);
            if (!solver.TryOptimizeFour(bases.AsSpan(first, Four), varied, theirRows, outcomes))
            {
                return false;
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return AnyFailsAlike(solver, first, failure) ? false : throw new InvalidOperationException(
                $"Points {start + first} to {start + first + Four - 1} failed together, but not one by one.", failure);
        }

        for (var lane = 0; lane < Four; lane++)
        {
            if (outcomes[lane].Status != PointStatus.Ok)
            {
                Fail(first + lane, outcomes[lane]);
            }
        }

        return true;
    }

    /// <summary>Whether what four points threw together is one's own fault, which its error row will show.</summary>
    private bool AnyFailsAlike(PointSolver solver, int first, Exception failure) =>
        Enumerable.Range(first, SimdMath.Count).Any(i =>
            Step(Stage.Optimize, solver, i, new double[solver.Columns.Length]).Message == failure.Message);

    private PointOutcome Step(Stage stage, PointSolver solver, int i, Span<double> row)
    {
        var varied = points.AsSpan(i * factors, numbers);
        try
        {
            switch (stage)
            {
                case Stage.Fit when study.BootstrapSeed is { } seed:
                    var random = new RandomStream(seed, start + i);
                    bases[i] = solver.Refit(varied, ref random);
                    return default;
                case Stage.Fit:
                    bases[i] = solver.Fit(varied);
                    return default;
                case Stage.Optimize:
                    return solver.Optimize(bases[i], varied, row);
                default:
                    solver.AssessRisk(bases[i], varied, row);
                    return default;
            }
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            return new(PointStatus.Error, failure.Message);
        }
    }

    private void Fail(int i, PointOutcome outcome)
    {
        messages = messages.Length == 0 ? new string?[count] : messages;
        messages[i] = outcome.Message is { Length: > LongestMessage } text ? text[..LongestMessage] : outcome.Message;
        statuses[i] = outcome.Status;
        rows.AsSpan(i * width, width).Fill(double.NaN);
    }

    /// <summary>Moves each point's numbers to its front, and returns the variant that its texts choose.</summary>
    private int[] TakeOutTexts()
    {
        var chosen = new int[count];
        for (var i = 0; i < count; i++)
        {
            var point = points.AsSpan(i * factors, factors);
            for (int from = 0, to = 0; from < factors; from++)
            {
                if (study.Design.Factors[from] is { IsNumber: false } text)
                {
                    chosen[i] = (chosen[i] * text.Choices.Length) + (int)point[from];
                }
                else
                {
                    point[to++] = point[from];
                }
            }
        }

        return chosen;
    }

    /// <summary>
    /// Moves each result from its place in its own solver's row to its place among the study's columns.
    /// </summary>
    private void AlignRows()
    {
        var places = new int[]?[study.Variants.Length];
        var own = new double[width];
        for (var i = 0; i < count; i++)
        {
            var place = places[variants[i]] ??= study.PlacesOf(study.Variants[variants[i]]);
            var row = rows.AsSpan(i * width, width);
            row.CopyTo(own);
            row.Fill(double.NaN);
            for (var column = 0; column < place.Length; column++)
            {
                row[place[column]] = own[column];
            }
        }
    }
}
