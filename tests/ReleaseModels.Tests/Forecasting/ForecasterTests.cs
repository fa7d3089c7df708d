using MathNet.Numerics.Distributions;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Forecasting;

public class ForecasterTests
{
    private static readonly Dictionary<string, FailureData> Histories = new()
    {
        ["counts"] = Papers.Misra,
        ["times"] = Papers.Kim,
        ["three failures"] = new FailureTimes([1, 3, 9]),
        ["no failure"] = Daily(0, 0, 0),
        ["one interval"] = new FailureCounts([5], [12]),
        ["all at once"] = Daily(50, 0, 0, 0),
        ["rising"] = Daily(1, 4, 9, 16, 25, 36),
        ["millions"] = Daily(9_000_000, 6_000_000, 4_000_000, 3_000_000),
    };

    public static TheoryData<string> Names => [.. Histories.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_forecast_starts_at_none_and_grows_with_its_horizon_inside_its_interval(string name)
    {
        var (data, forecaster) = (Histories[name], new Forecaster(Histories[name]));
        var before = forecaster.Until(data.End);
        Assert.Equal(new(data.End, 0, 0, 0), before);
        foreach (var lengths in (double[])[1e-6, 0.01, 0.1, 0.5, 1, 4, 20, 1e3, 1e9])
        {
            var next = forecaster.Until(data.End * (1 + lengths));
            var hasGrown = next.Failures >= before.Failures && next.Low >= before.Low && next.High >= before.High;
            Assert.True(hasGrown && next.Failures > 0 && double.IsFinite(next.High), $"{before} then {next}");
            Assert.InRange(next.Failures, next.Low, next.High);
            before = next;
        }
    }

    [Theory]
    [InlineData(3600)]
    [InlineData(1e-7)]
    public void A_forecast_does_not_depend_on_the_unit_of_time(double unit)
    {
        var misra = new FailureCounts([.. Papers.Misra.Ends.Select(end => unit * end)], Papers.Misra.Counts.AsSpan());
        var kim = new FailureTimes([.. Papers.Kim.Times.Select(time => unit * time)]);
        foreach (var (data, scaled) in new (FailureData, FailureData)[] { (Papers.Misra, misra), (Papers.Kim, kim) })
        {
            var (own, other) = (new Forecaster(data).Until(2 * data.End), new Forecaster(scaled).Until(2 * scaled.End));
            Near.Relative(own.Failures, other.Failures, 1e-9);
            Assert.Equal((own.Low, own.High), (other.Low, other.High));
        }
    }

    [Fact]
    public void A_steady_rate_may_well_go_on()
    {
        var forecast = new Forecaster(Daily([.. Enumerable.Repeat(10, 30)])).Until(40);
        Assert.InRange(100, forecast.Low, forecast.High);
        Assert.InRange(forecast.Failures, 60, 100);
    }

    [Fact]
    public void Fewer_failures_give_a_relatively_wider_interval()
    {
        var many = new Forecaster(Daily(300, 200, 200, 100, 100, 100)).Until(9);
        var few = new Forecaster(Daily(3, 2, 2, 1, 1, 1)).Until(9);
        Assert.True(few.High / few.Failures > 1.2 * many.High / many.Failures);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(10)]
    public void Few_failures_at_a_steady_rate_foretell_about_as_many_more(int failures)
    {
        var times = Enumerable.Range(0, failures).Select(i => (i + 0.5) / failures);
        Assert.InRange(new Forecaster(new FailureTimes([.. times], 1)).Until(2).Failures / failures, 0.3, 2.5);
    }

    [Fact]
    public void The_busiest_window_and_the_faded_count_match_a_plain_count_of_the_failures()
    {
        var (past, times) = (CumulativeFailures.Of(Papers.Kim), Papers.Kim.Times);
        Assert.Equal(times.Max(start => times.Count(time => time >= start && time <= start + 90)), past.Busiest(90));
        Near.Relative(times.Sum(time => Math.Exp((time - times[^1]) / 200)), past.Faded(200), 1e-12);
        Near.Relative(6 * (1 - Math.Exp(-1)), CumulativeFailures.Of(Daily(3, 3)).Faded(2), 1e-12);
    }

    [Fact]
    public void A_time_in_the_past_is_refused() =>
        Assert.Throws<BadInputException>(() => new Forecaster(Papers.Misra).Until(24));

    [Theory]
    [InlineData("few-failures", 9, 4, 2, 1, 0, 0)]
    [InlineData("no-growth", 10, 10, 10, 10, 10, 10)]
    [InlineData("no-growth", 1, 4, 9, 16, 25, 36)]
    [InlineData("weak", 0, 0, 12, 3, 2, 0, 1, 4)]
    [InlineData(null, 90, 60, 30, 15, 8, 4)]
    public void A_date_waits_for_enough_failures_and_for_them_to_slow(string? code, params int[] counts) =>
        Assert.Equal(code, new Forecaster(Daily(counts)).TooEarly?.Code);

    [Fact]
    public void A_twentieth_failure_is_not_what_allows_a_date_until_it_is_a_fifth_of_the_history_old()
    {
        var data = Daily([19, .. new int[15], 1]);
        Assert.False(TooEarlyRule.HasSlowed(new Forecaster(data.ObservedUntil(21)).Shape));
        Assert.True(TooEarlyRule.HasSlowed(new Forecaster(data.ObservedUntil(21.25)).Shape));
    }

    /// <summary>The expected values are SciPy's poisson.ppf.</summary>
    [Theory]
    [InlineData(0.3, 0, 1)]
    [InlineData(9.5, 5, 15)]
    [InlineData(4000, 3896, 4104)]
    [InlineData(2e6, 1997674, 2002326)]
    public void Quantiles_of_counts_match_scipy(double mean, double low, double high)
    {
        Near.Relative(low, CountLaw.Poisson(mean).Quantile(0.05), 2e-6);
        Near.Relative(high, CountLaw.Poisson(mean).Quantile(0.95), 2e-6);
    }

    [Fact]
    public void The_interval_leaves_out_a_twentieth_of_the_scenarios_counts_on_each_side()
    {
        var law = new Forecaster(Papers.Misra);
        var (count, forecast) = (law.Count(25, 60), law.Until(60));
        Assert.Equal(forecast.Low, Enumerable.Range(0, 30).MinBy(low => Math.Abs(AtMost(low - 1) - 0.05)));
        Assert.True(AtMost(forecast.High - 1) < 0.95 && AtMost(forecast.High) >= 0.95);
        Assert.True(AtMost(forecast.Typical - 1) < 0.5 && AtMost(forecast.Typical) >= 0.5);
        Near.Relative(law.Process.Mean(60) - law.Process.Mean(25), forecast.Failures, 1e-12);

        double AtMost(double most) => Enumerable.Range(0, (int)most + 1)
            .Sum(k => count.Weights.Zip(count.Means, (weight, mean) => weight * Poisson.PMF(mean, k)).Sum());
    }

    internal static FailureCounts Daily(params int[] counts) => new([.. counts.Select((_, day) => day + 1.0)], counts);
}
