namespace ReleaseModels.Costs;

/// <summary>What a cost of your own depends on, for a release at some time.</summary>
public enum CostDriver
{
    /// <summary>That time.</summary>
    Time,

    /// <summary>The testing effort spent by then, or the time where there is no effort curve.</summary>
    Effort,

    /// <summary>The mean number of faults found in testing.</summary>
    FaultsFound,

    /// <summary>The mean number found in the field, while the plan's <see cref="FieldFixCost"/> pays.</summary>
    FieldFaults,

    /// <summary>One less the plan's <see cref="Reliability"/>.</summary>
    Unreliability,
}

/// <summary>
/// A kind of cost term of your own, for <see cref="CostTerm.Of"/>. It must give the same answer to the same question,
/// on any thread.
/// </summary>
public interface ICostFormula
{
    /// <summary>Its name. A study varies <c>cost.NAME.PARAMETER</c>, and gives <c>cost_terms.NAME</c>.</summary>
    string Name { get; }

    /// <summary>The names of its parameters, in order.</summary>
    IReadOnlyList<string> Parameters { get; }

    /// <summary>What it depends on. By default, the time.</summary>
    CostDriver Driver => CostDriver.Time;

    /// <summary>
    /// The mean cost, for any value of the driver from 0 up. The search for the best time bounds it, so it must never
    /// be negative, never fall as the driver rises, and be smooth but for its <see cref="Kinks"/>.
    /// </summary>
    double Cost(double driver, ReadOnlySpan<double> parameters);

    /// <summary>For a cost that the time drives: the times at which it jumps or bends. By default, none.</summary>
    double[] Kinks(ReadOnlySpan<double> parameters) => [];

    /// <summary>
    /// Risks take the cost as certain, unless this gives what one event costs. It is then the total of a Poisson
    /// number of such events, which are independent of those of every other term.
    /// </summary>
    FixCost? EventCost(ReadOnlySpan<double> parameters) => null;
}
