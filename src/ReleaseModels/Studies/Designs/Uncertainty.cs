using MathNet.Numerics.Distributions;

namespace ReleaseModels.Studies.Designs;

/// <summary>The distribution that a varied key is drawn from.</summary>
internal abstract record Uncertainty
{
    private Uncertainty()
    {
    }

    /// <summary>The value that has this <paramref name="share"/> of the distribution below it.</summary>
    public abstract double Quantile(double share);

    /// <summary>One with a density.</summary>
    public abstract record Continuous : Uncertainty
    {
        /// <summary>The share of the distribution below a value.</summary>
        public abstract double Share(double value);
    }

    public sealed record Uniform(double Low, double High) : Continuous
    {
        public override double Quantile(double share) => Low + ((High - Low) * share);

        public override double Share(double value) => Clamp((value - Low) / (High - Low), 0, 1);
    }

    public sealed record LogUniform(double Low, double High) : Continuous
    {
        public override double Quantile(double share) => Low * Pow(High / Low, share);

        public override double Share(double value) => Log(Clamp(value, Low, High) / Low) / Log(High / Low);
    }

    public sealed record Triangular(double Low, double Mode, double High) : Continuous
    {
        public override double Quantile(double share) =>
            share * (High - Low) < Mode - Low
                ? Low + Sqrt(share * (High - Low) * (Mode - Low))
                : High - Sqrt((1 - share) * (High - Low) * (High - Mode));

        public override double Share(double value) =>
            value <= Low ? 0
            : value >= High ? 1
            : value < Mode ? (value - Low) * (value - Low) / ((High - Low) * (Mode - Low))
            : 1 - ((High - value) * (High - value) / ((High - Low) * (High - Mode)));
    }

    public sealed record Gaussian(double Mean, double Sd) : Continuous
    {
        public override double Quantile(double share) => Normal.InvCDF(Mean, Sd, share);

        public override double Share(double value) => Normal.CDF(Mean, Sd, value);
    }

    public sealed record LogGaussian(double Mu, double Sigma) : Continuous
    {
        public override double Quantile(double share) => Exp(Normal.InvCDF(Mu, Sigma, share));

        public override double Share(double value) => value > 0 ? Normal.CDF(Mu, Sigma, Log(value)) : 0;
    }

    /// <summary>The beta distribution whose mean is (low + 4·likely + high) / 6.</summary>
    public sealed record Pert(double Low, double Likely, double High) : Continuous
    {
        private readonly TabulatedBeta beta =
            new(1 + (4 * (Likely - Low) / (High - Low)), 1 + (4 * (High - Likely) / (High - Low)));

        public override double Quantile(double share) => Low + ((High - Low) * beta.Quantile(share));

        public override double Share(double value) => beta.Share(Clamp((value - Low) / (High - Low), 0, 1));
    }

    /// <summary>The part of a distribution between two values, either of which may be infinite.</summary>
    public sealed record Truncated(Continuous Whole, double Least, double Most) : Uncertainty
    {
        private readonly double below = Whole.Share(Least);

        /// <summary>The share of the whole that is kept.</summary>
        public double Kept { get; } = Whole.Share(Most) - Whole.Share(Least);

        public override double Quantile(double share) =>
            Clamp(Whole.Quantile(below + (share * Kept)), Least, Most);
    }

    /// <summary>
    /// Another distribution turned about 0. A share near 1 has lost the digits that one near 0 keeps, so a far upper
    /// tail is drawn as the lower tail of its mirror image.
    /// </summary>
    public sealed record Negated(Uncertainty Of) : Uncertainty
    {
        public override double Quantile(double share) => -Of.Quantile(1 - share);
    }

    /// <summary>The distribution of e to the power of another, kept between two values.</summary>
    public sealed record Exponentiated(Uncertainty Of, double Least, double Most) : Uncertainty
    {
        public override double Quantile(double share) => Clamp(Exp(Of.Quantile(share)), Least, Most);
    }

    /// <summary>The nearest whole number, kept between two others.</summary>
    public sealed record Rounded(Uncertainty Exact, double Least, double Most) : Uncertainty
    {
        public override double Quantile(double share) => Clamp(Floor(Exact.Quantile(share) + 0.5), Least, Most);
    }

    /// <summary>One of some values, which are distinct and rising, each with its chance.</summary>
    public sealed record Choice(ImmutableArray<double> Values, ImmutableArray<double> Chances) : Uncertainty
    {
        private readonly double[] sharesUpTo = RunningSums(Chances);

        public override double Quantile(double share)
        {
            var place = Array.BinarySearch(sharesUpTo, share);
            return Values[Min(place < 0 ? ~place : place, Values.Length - 1)];
        }

        private static double[] RunningSums(ImmutableArray<double> chances)
        {
            var sum = 0.0;
            return [.. chances.Select(chance => sum += chance)];
        }
    }
}
