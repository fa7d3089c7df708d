using System.Runtime.CompilerServices;
using static ReleaseModels.Numerics.Elementary;
using static ReleaseModels.Numerics.SimdMath;

namespace ReleaseModels.Risk;

/// <summary>
/// The logarithm of a compound sum's Laplace transform, count·(E[e^(−s·cost)] − 1), along a line s = damping + iω.
/// It is written so that nothing cancels when s is small.
/// </summary>
internal readonly struct FixTransform
{
    private readonly double count, damping, mean, theta, atCut;

    /// <summary>The cost at which the law has an atom or an edge; 0 if it has neither.</summary>
    private readonly double edge;

    /// <summary>e^(−a), 1 − e^(−a) and e^(−a) − 1 + a, at a = damping·edge.</summary>
    private readonly double left, gone, bend;

    public FixTransform(in CompoundPoisson sum, double damping)
    {
        var fix = sum.Fix;
        (count, this.damping, mean, theta, atCut) = (sum.Count, damping, fix.Mean, fix.Theta, fix.AtCut);
        edge = !fix.IsRandom ? fix.Mean : fix.IsCut ? fix.Most : 0;
        if (edge > 0)
        {
            (left, gone) = Decay(damping * edge);
            bend = Expm1MinusX(-damping * edge);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Quad omega, ref Quad real, ref Quad imaginary)
    {
        var (topReal, topImaginary) = (Of(damping), omega);
        if (edge > 0)
        {
            var (versine, sine, lag) = Angle(omega * edge);
            if (theta == 0)
            {
                real -= count * Fma(Of(left), versine, Of(gone));
                imaginary -= count * left * sine;
                return;
            }

            // With z = s·edge, the numerator is s·θ·mean + atCut·(e^(−z) − 1 + z).
            topReal = Fma(Of(atCut), Fma(Of(-left), versine, Of(bend)), Of(damping * theta * mean));
            topImaginary = Fma(Of(atCut), Fma(Of(gone), sine, lag), omega * (theta * mean));
        }

        // Both sides of the fraction are scaled, so that no square overflows whatever the unit of money.
        var perBottom = 1 / (theta + damping);
        var slope = omega * perBottom;
        var factor = Of(count * perBottom) / Fma(slope, slope, Quad.One);
        real -= factor * Fma(topImaginary, slope, topReal);
        imaginary -= factor * Fma(-topReal, slope, topImaginary);
    }
}
