using ReleaseModels.Keys;

namespace ReleaseModels.Costs;

/// <summary>How a term moves with the release time. The search bounds each group on its own.</summary>
internal enum Movement
{
    /// <summary>It never falls.</summary>
    Rises,

    /// <summary>It follows the faults found in the field.</summary>
    WithField,

    /// <summary>It follows the chance of a failure.</summary>
    WithUnreliability,
}

/// <summary>A kind of cost term in a plan file.</summary>
/// <param name="Name">Its key inside <c>[cost]</c>.</param>
/// <param name="Keys">The dotted names of all its keys.</param>
/// <param name="Bind">Takes those keys.</param>
internal sealed record TermKind(string Name, string[] Keys, Func<Binder, Recipe<CostTerm>> Bind)
{
    /// <summary>Every kind, in the order in which they are shown.</summary>
    public static ImmutableArray<TermKind> All =>
    [
        SetupCost.Kind,
        TestingCost.Kind,
        TestFixCost.Kind,
        FieldFixCost.Kind,
        FailureCost.Kind,
        DelayCost.Kind,
        ToolsCost.Kind,
    ];
}

/// <summary>One part of the cost of a release.</summary>
public abstract record CostTerm
{
    private protected CostTerm(Movement movement = Movement.Rises) => Movement = movement;

    /// <summary>The term's key inside a plan file's <c>[cost]</c>, such as <c>field_fix</c>.</summary>
    public abstract string Name { get; }

    internal Movement Movement { get; }

    /// <summary>
    /// A term with a random part pays this for each of a Poisson number of <see cref="Events"/>, which are independent
    /// of any other term's. By default there is none, and the whole term is certain.
    /// </summary>
    internal virtual FixCost EventCost => default;

    /// <summary>For a rate times a power of one quantity. Any other term overrides <see cref="At"/>.</summary>
    internal virtual Charge Charge => default;

    /// <summary>A term of your own.</summary>
    /// <param name="formula">Its kind.</param>
    /// <param name="parameters">A finite value for each of that kind's parameters.</param>
    /// <exception cref="BadInputException">A name cannot be a key, or the values are too few or too many.</exception>
    public static CostTerm Of(ICostFormula formula, params ReadOnlySpan<double> parameters)
    {
        var keys = CustomCost.KeysOf(formula);
        return keys.Length == parameters.Length
            ? new CustomCost(formula, [.. keys.Zip(parameters.ToArray(), (key, value) => key.Checked(value))])
            : throw new BadInputException(
                $"cost.{formula.Name}",
                $"it takes {keys.Length} parameters, not {parameters.Length}",
                $"Give [{string.Join(", ", formula.Parameters)}].");
    }

    /// <summary>The term's mean, with that of its random part.</summary>
    internal virtual ValueAndSlope At(in Moment moment) => Charge.At(moment);

    /// <summary>The mean number of events still to be paid for. It moves as the term does.</summary>
    internal virtual double Events(in Moment moment) => 0;

    /// <summary>Sets what this term changes for the whole plan, and any kink of its own. Most have neither.</summary>
    internal virtual void Declare(ref Counting counting)
    {
    }
}
