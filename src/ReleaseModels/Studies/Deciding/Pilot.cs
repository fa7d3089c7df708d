using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies.Deciding;

/// <summary>
/// A few points that show where a study's best dates lie: a small hypercube, then each key far out in each tail. It
/// does not depend on the study's size or seed.
/// </summary>
internal sealed class Pilot(JointUncertainty inputs) : Design(inputs.Factors, Typical + (2 * inputs.Factors.Length))
{
    /// <summary>How many of its points, the first, are fair draws.</summary>
    public const int Typical = 128;

    private const double Tail = 1e-5;

    private readonly LatinHypercube typical = new(inputs, [Typical], seed: 0);

    public override void Fill(long start, int count, Span<double> points)
    {
        for (var i = 0; i < count; i++)
        {
            var point = points.Slice(i * Factors.Length, Factors.Length);
            if (start + i < Typical)
            {
                typical.Fill(start + i, 1, point);
                continue;
            }

            var (key, side) = DivRem((int)start + i - Typical, 2);
            point.Fill(0.5);
            point[key] = side == 0 ? Tail : 1 - Tail;
            inputs.ToValues(point);
        }
    }
}
