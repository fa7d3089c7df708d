namespace ReleaseModels.Tests.Studies;

public class StudySectionTests
{
    [Theory]
    [InlineData("sobol", "study.sample", 8, "Did you mean study.samples?")]
    [InlineData("sobol", "study.samples", 2.5, "not a whole number")]
    [InlineData("sobol", "study.samples", 9e9, "at most 10,000,000,000")]
    [InlineData("sobol", "study.tolerance", 0, "not a width")]
    [InlineData("morris", "study.levels", 5, "is odd")]
    [InlineData("sobel", "study.seed", 1, "Did you mean sobol?")]
    [InlineData("hypercube", "study.seed", 1, "Did you mean latin-hypercube?")]
    [InlineData("fast", "study.seed", 1, "is not a design. The designs are")]
    [InlineData("sobol", "study.vary.growth.b.unifrom", new[] { 1, 2 }, "Did you mean uniform?")]
    [InlineData("sobol", "study.vary.growth.b", new[] { 1, 2 }, "does not say how")]
    [InlineData("sobol", "study.vary.growth.b.values", new[] { 1, 2 }, "does not take values")]
    [InlineData("sobol", "study.vary.growth.b.uniform", new[] { 2, 1 }, "low below high")]
    [InlineData("sobol", "study.vary.growth.b.log_uniform", new[] { 0, 1 }, "low above 0")]
    [InlineData("sobol", "study.vary.growth.b.triangular", new[] { 1, 5, 3 }, "in that order")]
    [InlineData("sobol", "study.vary.growth.b.normal", new[] { 1, double.NaN }, "not a finite number")]
    [InlineData("sobol", "study.vary.growth.a.normal", new[] { 1, 1 }, "already varies by uniform")]
    [InlineData("grid", "study.vary.growth.b.range", new[] { 1, 2, 0.1 }, "not a range")]
    [InlineData("grid", "study.vary.growth.b.change", new[] { 0.1 }, "no value of its own")]
    [InlineData("grid", "study.vary.growth.b.values", new int[0], "not a list of values")]
    [InlineData("grid", "study.vary.data.file.values", new[] { "a.csv" }, "cannot be varied")]
    [InlineData("paired", "study.vary.growth.b.values", new[] { 1, 2, 3 }, "lists of one length")]
    public void A_bad_study_is_refused_with_its_cure(string design, string key, object value, string expected)
    {
        var form = design is "grid" or "paired" ? "values" : "uniform";
        var first = ($"study.vary.growth.a.{form}", new[] { 1, 2 });
        var study = new Experiment(("study.design", design), first, (key, value));
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => study.Design).Message);
    }

    [Theory]
    [InlineData("sobol", 16, "")]
    [InlineData("sobol", 4, "study.samples was 8 and is now 4, and can only be raised")]
    [InlineData("latin-hypercube", 4, "study.samples was 8 and is now 4, and can only be raised")]
    public void A_study_can_grow_but_not_shrink(string design, int samples, string difference)
    {
        var stored = Experiment.Uniform(design, 2, 0, 1, ("study.samples", 8)).Definition;
        var next = Experiment.Uniform(design, 2, 0, 1, ("study.samples", samples)).Definition;
        Assert.Equal(difference, string.Concat(stored.Differences(next)));
    }
}
