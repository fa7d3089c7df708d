using ReleaseActors.Output.Text;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Tests.Output;

public class RoundingTests
{
    [Theory]
    [InlineData(641_205, 635_635, 646_756, 641_000, 636_000, 647_000)]
    [InlineData(-1_457.3, -1_955, -1_013, -1_460, -1_960, -1_010)]
    [InlineData(12.3, 1, 98_765, 12, 1, 98_765)]
    [InlineData(39_416.5, 39_416.5, 39_416.5, 39_416.5, 39_416.5, 39_416.5)]
    [InlineData(123.4, double.NaN, double.NaN, 123.4, double.NaN, double.NaN)]
    public void An_estimate_keeps_the_digits_that_its_interval_bears(
        double value, double low, double high, double shown, double shownLow, double shownHigh) =>
        Assert.Equal(new Estimate(shown, shownLow, shownHigh), new Estimate(value, low, high).Rounded());
}
