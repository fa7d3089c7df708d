using ReleaseModels.Solving;
using ReleaseModels.Studies.Deciding;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>The plan under one combination of the varied texts: a solver, or the reason that there is none.</summary>
internal sealed record Variant(PointSolver? Solver, string? Refusal = null);

/// <summary>A design, and the solvers of its points. It is immutable, so threads may share it.</summary>
internal sealed class Study
{
    /// <param name="design">The points.</param>
    /// <param name="variants">One for each combination of the design's texts, the last key fastest.</param>
    /// <param name="bootstrapSeed">Given if every point redraws the data.</param>
    public Study(Design design, ImmutableArray<Variant> variants, long? bootstrapSeed = null)
    {
        (Design, Variants, BootstrapSeed) = (design, variants, bootstrapSeed);
        var columns = new List<string>();
        foreach (var variant in variants)
        {
            foreach (var column in variant.Solver?.Columns ?? [])
            {
                if (!columns.Contains(column))
                {
                    columns.Add(column);
                }
            }
        }

        Columns = [.. columns];
    }

    public Design Design { get; }

    public ImmutableArray<Variant> Variants { get; }

    public long? BootstrapSeed { get; }

    /// <summary>Given if the study ends in one date.</summary>
    public DecisionFrame? Frame { get; private init; }

    /// <summary>Every result that any variant gives.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>What the first stage gives for every point alike, if it does.</summary>
    public Basis? SharedBasis => BootstrapSeed is null && Variants is [var only] ? only.Solver?.SharedBasis : null;

    /// <summary>Whether the last stage may have anything to do.</summary>
    public bool AssessesRisk => Variants is not [{ Solver.AssessesRisk: false }];

    public static Study OfOnePoint(PointSolver solver) => new(new OnePoint(), [new Variant(solver)]);

    public Study Deciding(DecisionFrame? frame) => new(Design, Variants, BootstrapSeed) { Frame = frame };

    /// <summary>Where each of a variant's own results stands among the study's columns.</summary>
    public int[] PlacesOf(Variant variant) =>
        [.. (variant.Solver?.Columns ?? []).Select(name => Columns.IndexOf(name))];
}
