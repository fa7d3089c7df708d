using System.Runtime.CompilerServices;
using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Numerics.Generic;
using static ReleaseModels.Numerics.Generic.Lanewise;

namespace ReleaseModels.Planning;

/// <summary>
/// <see cref="GoalSearch"/> for four plans that differ only in their numbers and their curves. They seek their cheapest
/// times together, and meet their limits one by one.
/// </summary>
internal static class QuadGoalSearch
{
    /// <summary>A mixture of scenarios fills the lanes by itself.</summary>
    public static bool Suits(Plan plan) =>
        plan.Goal.Objective == Objective.MinCost && plan.Growth.Curve is not MixedCurve;

    /// <param name="models">Four models, which <see cref="Suits"/> has passed.</param>
    /// <param name="outcomes">How each one's search ended.</param>
    /// <param name="moment">The moment of each time that was found.</param>
    /// <param name="termValues">Each cost term then: the first plan's, then the next one's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        ReadOnlySpan<CostModel> models, Span<SearchOutcome> outcomes, out Moment<Quad> moment, Span<double> termValues)
    {
        var terms = termValues.Length / Quad.Count;
        var search = new CheapestSearch<Quad> { Cost = new(models, stackalloc Charge<Quad>[terms]) };
        var allowed = new InlineArray4<AllowedTimes>();
        Mask<Quad> open = default, found = default;
        for (var lane = 0; lane < Quad.Count; lane++)
        {
            var own = new GoalSearch(in models[lane]);
            open = own.TryAllow(out allowed[lane], out outcomes[lane]) ? open.With(lane) : open;
            search.Set(lane, models[lane], allowed[lane].Range, own.Scale, own.Peak);
        }

        search.Find(open);
        var times = Quad.One;
        for (var lane = 0; lane < Quad.Count; lane++)
        {
            if (open.Has(lane))
            {
                outcomes[lane] = GoalSearch.FromCheapest(in models[lane], allowed[lane], search[lane]);
            }

            if (outcomes[lane].Ending == SearchEnding.Found)
            {
                (found, Lane(ref times, lane)) = (found.With(lane), outcomes[lane].Value);
            }
        }

        search.Cost.At(times, found, out moment);
        for (var i = 0; i < terms; i++)
        {
            var values = search.Cost.Term(i, moment, found).Value;
            for (var lane = 0; lane < Quad.Count; lane++)
            {
                termValues[lane * terms + i] = InLane(values, lane);
            }
        }
    }
}
