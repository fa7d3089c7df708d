using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace ReleaseModels.Costs;

/// <summary>How a plan counts its faults and its effort, as its terms declare.</summary>
internal struct Counting()
{
    /// <summary>How long after the release field faults count; NaN if they count until the life cycle ends.</summary>
    public double Warranty = double.NaN;

    public double LifeCycle = double.PositiveInfinity;

    /// <summary>When new tools come in, and the extra fraction of faults that they find.</summary>
    public double ToolsStart, ToolsGain;

    /// <summary>Whether some term charges for effort, and so needs an effort curve.</summary>
    public bool ChargesEffort;

    /// <summary>Those of a program's own terms, which may have any number.</summary>
    public double[] FurtherKinks = [];

    private InlineArray4<double> kinks;
    private int kinkCount;

    /// <summary>The times at which some term's slope jumps.</summary>
    [UnscopedRef]
    public readonly ReadOnlySpan<double> Kinks => kinks[..kinkCount];

    public void AddKink(double time) => kinks[kinkCount++] = time;
}
