using ReleaseModels.Solving;

namespace ReleaseModels.Studies.Summaries;

/// <summary>How far a result that is truly the same at every point can still move, as the searches end.</summary>
internal static class SearchNoise
{
    /// <summary>The share of any number that is lost in sums and differences.</summary>
    public const double Rounding = 1e-12;

    /// <summary>A share of a number that adding to it leaves no trace of.</summary>
    private const double LastDigit = 1e-16;

    /// <summary>A search places a time to ten digits or more, and a result that decays magnifies that.</summary>
    private const double OfSearch = 1e-8;

    /// <summary>The accuracy of an exact risk, as a chance.</summary>
    private const double OfRisk = 1e-7;

    public static double Of(int column, ImmutableArray<string> names, Moments[] seen)
    {
        var (result, size) = (Results.Named(names[column]), Max(Abs(seen[column].Least), Abs(seen[column].Greatest)));

        // A large fixed cost is added after the search, and must not hide a real change.
        var setup = result == Results.ExpectedCost ? names.IndexOf("cost_terms.setup") : -1;
        var searched = setup < 0 ? size : size - seen[setup].Least;

        // An amount that the whole cost's rounding hides, or a vanishing share of a fault, moves nothing.
        var floor = result.Unit switch
        {
            ResultUnit.Chance when result.IsOfRisk => OfRisk,
            ResultUnit.Money => LastDigit * Abs(seen[Results.ExpectedCost.PlaceIn(names)].Least),
            ResultUnit.Faults => LastDigit,
            _ => 0,
        };
        return Max(floor, OfSearch * searched);
    }
}
