using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;

namespace ReleaseModels.Forecasting;

/// <summary>
/// Finds the constants under which what really came is likeliest, given a normal prior on each coefficient.
/// The steps are those of Berndt, Hall, Hall and Hausman (1974), which take the curvature from the cases' own
/// gradients: they settle in about ten passes over the cases, and that is done again for each family left out.
/// </summary>
internal static class Calibrator
{
    /// <summary>The prior's precision about 0 when all is learned afresh: just enough to steady few data.</summary>
    private const double Afresh = 2;

    /// <summary>
    /// Its precision about our own level, slowing and spread when a team's releases are blended in. Among the public
    /// families, about this best foretold a release from its kin. The slopes stay: a few releases cannot show them.
    /// </summary>
    private const double Blending = 50, Held = 1e12;

    /// <summary>A gain in log likelihood under this moves no constant in its third digit.</summary>
    private const double Settled = 1e-5;

    private const int MostSteps = 200, MostHalvings = 12;

    /// <summary>
    /// The fall's slope in the slowing comes out near 1 if left free, which fits hardly better, and understates what
    /// more testing saves under a warranty.
    /// </summary>
    private const double SlowingFall = 0.7;

    /// <summary>The constants from these cases alone. <paramref name="start"/> only shortens the search.</summary>
    /// <param name="cases">What the histories teach. They give all but the mark-down for few failures.</param>
    /// <param name="thinned">What thinned copies of them teach, which gives that.</param>
    /// <param name="start">Where the search begins.</param>
    public static Calibration Derive(
        IReadOnlyList<TrainingCase> cases, IEnumerable<TrainingCase> thinned, Calibration start)
    {
        var centre = Vector<double>.Build.Dense(LawForm.Coefficients, i => i == LawForm.SlowingFall ? SlowingFall : 0);
        var precision = centre.MapIndexed((i, _) => i == LawForm.SlowingFall ? Held : Afresh);
        var found = Climb(cases, allowsForFew: false, start, centre, precision).ToArray();
        found[LawForm.Sparse] = 0;
        found[LawForm.Sparse] = MarkDown(thinned, found);
        return Calibration.FromCoefficients(found, LawForm.Current);
    }

    public static Calibration Blend(Calibration ours, IReadOnlyList<TrainingCase> cases)
    {
        var centre = Vector<double>.Build.DenseOfEnumerable(ours.Coefficients);
        var precision = centre.MapIndexed(
            (i, _) => i is LawForm.Level or LawForm.Slowing or LawForm.Spread ? Blending : Held);
        var found = Climb(cases, allowsForFew: ours.Form != LawForm.First, ours, centre, precision);
        return Calibration.FromCoefficients(found, ours.Form);
    }

    /// <summary>
    /// The slope with which the mean forecast is right on balance, as a Poisson regression would find it. Costs rest
    /// on the mean, and the likeliest slope leaves that twice too high. With no such cases it is the shipped one.
    /// </summary>
    private static double MarkDown(IEnumerable<TrainingCase> thinned, double[] coefficients)
    {
        var rows = (
            from one in thinned
            let form = new LawForm(one.Shape, allowsForFew: true)
            where form.Sparseness > 0
            select (form.Sparseness, one.Count, Mean: one.Mean(form, coefficients))).ToList();
        return rows.Count > 0 && Brent.TryFindRoot(Excess, -5, 5, 1e-6, MostSteps, out var slope)
            ? slope
            : Calibration.Shipped.Coefficients[LawForm.Sparse];

        double Excess(double slope) =>
            rows.Sum(row => row.Sparseness * (row.Count - row.Mean * Exp(slope * row.Sparseness)));
    }

    private static Vector<double> Climb(
        IReadOnlyList<TrainingCase> cases,
        bool allowsForFew,
        Calibration start,
        Vector<double> centre,
        Vector<double> precision)
    {
        var forms = cases.Select(one => new LawForm(one.Shape, allowsForFew)).ToList();
        var point = Vector<double>.Build.DenseOfEnumerable(start.Coefficients);
        var (height, step) = Survey(point);
        for (int steps = 0, halvings = 0; steps < MostSteps && halvings < MostHalvings; steps++)
        {
            var (nextHeight, nextStep) = Survey(point + step);
            if (!(nextHeight >= height))
            {
                (step, halvings) = (step / 2, halvings + 1);
                continue;
            }

            var gain = nextHeight - height;
            (point, height, step, halvings) = (point + step, nextHeight, nextStep, 0);
            if (gain < Settled)
            {
                break;
            }
        }

        return point;

        (double Height, Vector<double> Step) Survey(Vector<double> at)
        {
            var (coefficients, gradient) = (at.ToArray(), new double[at.Count]);
            var gradients = Matrix<double>.Build.Dense(cases.Count, at.Count);
            var likelihood = 0.0;
            for (var i = 0; i < cases.Count; i++)
            {
                likelihood += cases[i].LogChance(forms[i], coefficients, gradient);
                gradients.SetRow(i, gradient);
            }

            var pull = precision.PointwiseMultiply(at - centre);
            var ofPrior = Matrix<double>.Build.DenseOfDiagonalVector(precision);
            var curvature = gradients.TransposeThisAndMultiply(gradients) + ofPrior;
            return (likelihood - pull * (at - centre) / 2, curvature.Solve(gradients.ColumnSums() - pull));
        }
    }
}
