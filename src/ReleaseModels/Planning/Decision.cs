using ReleaseModels.Risk;

namespace ReleaseModels.Planning;

/// <summary>Something that can hold a release time back, or bring it forward.</summary>
public enum Limit
{
    /// <summary>The end of the data: the release cannot be in the past.</summary>
    Today,

    /// <summary><see cref="Goal.Earliest"/>.</summary>
    Earliest,

    /// <summary><see cref="Goal.Latest"/>.</summary>
    Latest,

    /// <summary>The end of the life cycle.</summary>
    LifeCycle,

    /// <summary>The time at which new tools come in.</summary>
    ToolsStart,

    /// <summary>The failure rate's last peak, before which software only seems reliable.</summary>
    IntensityPeak,

    /// <summary><see cref="Goal.MinReliability"/>.</summary>
    MinReliability,

    /// <summary><see cref="Goal.MaxExpectedCost"/>.</summary>
    MaxExpectedCost,

    /// <summary><see cref="Goal.MaxOverrunRisk"/>.</summary>
    MaxOverrunRisk,

    /// <summary><see cref="Goal.MaxBudgetRisk"/>.</summary>
    MaxBudgetRisk,
}

/// <summary>What to expect from a release at one time.</summary>
public sealed record Outlook
{
    internal Outlook(IReadOnlyDictionary<string, double> costTerms) => CostTerms = costTerms;

    /// <summary>The release time.</summary>
    public double Time { get; internal init; }

    /// <summary>The mean of the whole cost, from time 0.</summary>
    public double ExpectedCost => CostTerms.Values.Sum();

    /// <summary>The same by term.</summary>
    public IReadOnlyDictionary<string, double> CostTerms { get; }

    /// <summary>The faults found in testing, past and to come.</summary>
    public double FaultsFound { get; internal init; }

    /// <summary>The faults found in the field, while they are paid for.</summary>
    public double FieldFaults { get; internal init; }

    /// <summary>The reliability, if the plan measures it.</summary>
    public double? Reliability { get; internal init; }

    /// <summary>The risk figures, if the plan asks for them and the field faults are not negative.</summary>
    public RiskFigures? Risk { get; internal init; }
}

/// <summary>The answer to a plan.</summary>
public abstract record Decision
{
    private Decision()
    {
    }

    /// <summary>There is a best time.</summary>
    /// <param name="Outlook">That time, and what to expect from it.</param>
    /// <param name="Binding">The limit that keeps it from being better, if one does.</param>
    public sealed record Release(Outlook Outlook, Limit? Binding) : Decision
    {
        /// <summary>The best release time.</summary>
        public double Time => Outlook.Time;
    }

    /// <summary>No time meets all the limits.</summary>
    /// <param name="Broken">The limit that fails.</param>
    /// <param name="NearestAttainable">The nearest value of that limit that can be met; NaN if there is none.</param>
    public sealed record Infeasible(Limit Broken, double NearestAttainable) : Decision;

    /// <summary>Later is always better: the cost falls for ever, or nothing stops the quest for reliability.</summary>
    /// <param name="Advice">Which key to add.</param>
    public sealed record Unending(string Advice) : Decision;
}
