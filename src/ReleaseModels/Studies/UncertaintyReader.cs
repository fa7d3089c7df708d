using ReleaseModels.Keys;
using ReleaseModels.Studies.Designs;

namespace ReleaseModels.Studies;

/// <summary>Makes the distribution that one entry of <c>[study.vary]</c> describes.</summary>
internal sealed class UncertaintyReader(Variation variation, Factor factor)
{
    /// <summary>A narrower share of a distribution than this has too few digits to draw from.</summary>
    private const double LeastKept = 1e-6;

    /// <summary>A normal's tail keeps its digits, but a cut 12 standard deviations out is taken for a slip.</summary>
    private const double LeastTail = 2e-33;

    /// <summary>The share beyond which hardly any study draws.</summary>
    private const double FarTail = 1e-6;

    private Setting Setting => variation.Setting;

    public Uncertainty Read()
    {
        if (variation.Form == "choice")
        {
            RefuseOption("whole", "a choice takes only the values that it lists");
            return Choice();
        }

        RefuseOption("weights", $"only a choice has weights, and this is a {variation.Form}");
        var (least, most) = Bounds();
        var drawn = IsWhole() ? WholeNumbers(Ceiling(least), Floor(most)) : Between(Shape(), least, most);
        return double.IsFinite(drawn.Quantile(1 - FarTail) - drawn.Quantile(FarTail))
            ? drawn
            : throw Setting.Refuse($"{Setting.Value} gives values too large to compute with", $"Write {Usage()}");
    }

    private Uncertainty.Continuous Shape() => (variation.Form, variation.Numbers()) switch
    {
        ("uniform", [var low, var high]) when low < high => new Uncertainty.Uniform(low, high),
        ("log_uniform", [> 0 and var low, var high]) when low < high => new Uncertainty.LogUniform(low, high),
        ("triangular", [var low, var mode, var high]) when low <= mode && mode <= high && low < high =>
            new Uncertainty.Triangular(low, mode, high),
        ("pert", [var low, var likely, var high]) when low <= likely && likely <= high && IsSpan(low, high) =>
            new Uncertainty.Pert(low, likely, high),
        ("normal", [var mean, > 0 and var sd]) => new Uncertainty.Gaussian(mean, sd),
        ("log_normal", [var mu, > 0 and var sigma]) => new Uncertainty.LogGaussian(mu, sigma),
        _ => throw Setting.Refuse($"{Setting.Value} is not a {variation.Form} distribution", $"Write {Usage()}"),
    };

    private static bool IsSpan(double low, double high) => low < high && double.IsFinite(4 * (high - low));

    private string Usage() => variation.Form switch
    {
        "uniform" => "[low, high], with low below high.",
        "log_uniform" => "[low, high], with low above 0 and below high.",
        "triangular" => "[low, mode, high], in that order, with low below high.",
        "pert" => "[low, likely, high], in that order, with low below high.",
        "normal" => "[mean, sd], with sd above 0.",
        _ => "[mu, sigma], the mean and sd of the logarithm, with sigma above 0."
            + (InputWarnings.LogNormalMeant(variation) is { } meant ? $" {meant}" : ""),
    };

    private Uncertainty Between(Uncertainty.Continuous shape, double least, double most)
    {
        if (double.IsInfinity(least) && double.IsInfinity(most))
        {
            return shape;
        }

        var part = new Uncertainty.Truncated(shape, least, most);
        return part.Kept >= LeastKept ? part : shape switch
        {
            Uncertainty.Gaussian normal => Tail(normal, least, most),
            Uncertainty.LogGaussian(var mu, var sigma) when most > 0 =>
                new Uncertainty.Exponentiated(Tail(new(mu, sigma), Log(Max(0, least)), Log(most)), least, most),
            _ => throw NothingLeft(),
        };
    }

    private Uncertainty Tail(Uncertainty.Gaussian normal, double least, double most)
    {
        if (least > normal.Mean)
        {
            return new Uncertainty.Negated(Tail(normal with { Mean = -normal.Mean }, -most, -least));
        }

        var (part, tail) = (new Uncertainty.Truncated(normal, least, most), normal.Share(most));
        return tail >= LeastTail && part.Kept >= LeastKept * tail ? part : throw NothingLeft();
    }

    /// <summary>A whole number takes the half on each side of it, so a uniform's ends are as likely as any.</summary>
    private Uncertainty.Rounded WholeNumbers(double least, double most)
    {
        var shape = Shape();
        if (shape is Uncertainty.Uniform(var low, var high))
        {
            (least, most) = (Max(least, Ceiling(low)), Min(most, Floor(high)));
            shape = new Uncertainty.Uniform(least - 0.5, most + 0.5);
        }

        return least <= most ? new(Between(shape, least - 0.5, most + 0.5), least, most) : throw NothingLeft();
    }

    private Uncertainty.Choice Choice()
    {
        var (least, most) = Bounds();
        var values = factor.IsNumber
            ? variation.Numbers()
            : [.. variation.Items.Select(item => (double)factor.Choices.IndexOf(item))];
        var kept = values.Zip(Weights(), (value, weight) => (Value: value, Weight: weight))
            .Where(option => option.Weight > 0 && IsWithin(option.Value, least, most))
            .GroupBy(option => option.Value, (value, same) => (Value: value, Weight: same.Sum(one => one.Weight)))
            .OrderBy(option => option.Value)
            .ToList();
        var total = kept.Count > 0 ? kept.Sum(option => option.Weight) : throw NothingLeft();
        return new([.. kept.Select(option => option.Value)], [.. kept.Select(option => option.Weight / total)]);
    }

    private bool IsWithin(double value, double least, double most)
    {
        if (double.IsInfinity(least) && double.IsInfinity(most))
        {
            return true;
        }

        var number = factor.IsNumber ? value
            : factor.Choices[(int)value] is Value.Date or Value.Number
                ? variation.NumberOf(factor.Choices[(int)value], Setting, mayBeDate: true)
            : throw Setting.Refuse("names have no order, so they have no min or max", "List only those that you want.");
        return number >= least && number <= most;
    }

    private double[] Weights()
    {
        var count = variation.Items.Length;
        if (variation.Option("weights") is not { } given)
        {
            return [.. Enumerable.Repeat(1.0, count)];
        }

        var items = (given.Value as Value.List)?.Items ?? [];
        double[] weights = [.. items.Select(item => variation.NumberOf(item, given, mayBeDate: false))];
        return weights.Length == count && weights.Min() >= 0 && weights.Sum() is > 0 and < double.PositiveInfinity
            ? weights
            : throw given.Refuse($"{given.Value} is not a weight for each of the {count} choices",
                $"List {count} numbers from 0 up, not all 0. They need not add up to 1.");
    }

    private (double Least, double Most) Bounds()
    {
        double? Bound(string name) =>
            variation.Option(name) is { } given ? variation.NumberOf(given.Value, given, mayBeDate: true) : null;
        var (least, most) = (Bound("min") ?? double.NegativeInfinity, Bound("max") ?? double.PositiveInfinity);
        return least <= most ? (least, most) : throw variation.Option("max")!.Refuse("it is below min", "Swap them.");
    }

    private bool IsWhole() => variation.Option("whole") switch
    {
        null => false,
        { Value: Value.Flag flag } => flag.On,
        var other => throw other.Refuse($"{other.Value} is not true or false", "Write whole = true."),
    };

    private void RefuseOption(string name, string why)
    {
        if (variation.Option(name) is { } given)
        {
            throw given.Refuse(why, "Remove it.");
        }
    }

    private BadInputException NothingLeft() => (variation.Option("min") ?? variation.Option("max")) is { } bound
        ? bound.Refuse(
            $"next to nothing of {variation.Form} = {Setting.Value} lies within min and max",
            "Widen them, or move the distribution." + (variation.Form == "log_normal" ? $" Write {Usage()}" : ""))
        : Setting.Refuse($"{Setting.Value} holds no whole number", "Widen it.");
}
