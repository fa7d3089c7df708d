using System.Globalization;
using System.Text;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Studies;

namespace ReleaseActors.Tests.Store;

public sealed class StoredStudyTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string folder;

    public StoredStudyTests()
    {
        folder = Directory.CreateDirectory(scratch.PathOf("study")).FullName;
        File.Copy(Fixture(1, StudyFile.Name), Path.Combine(folder, StudyFile.Name));
    }

    public static string Fixture(int format, string file) =>
        Path.Combine(Tool.Root, "tests", "ReleaseActors.Tests", "Store", "Fixtures", $"format-{format}", file);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task A_study_stored_in_the_first_format_still_opens_with_nothing_beside_it()
    {
        var status = await Tool.RunAsync("study", "status", folder, "--json");
        Assert.Equal(("complete", 32), (status.Text("status"), status.Number("points", "done")));
        Assert.InRange(status.Number("outputs", "release_time", "sobol", "growth.b", "total"), 0.1, 10);
        var exported = await File.ReadAllBytesAsync(Fixture(1, "points.csv"));
        Assert.Equal(exported, await StudyPlans.ExportAsync(scratch));
        using var study = StoredStudy.Open(folder);
        Assert.Equal(136, study.Definition.History!.Data.Failures);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Every_format_exports_its_rows_and_only_a_run_brings_it_up_to_date(int format)
    {
        long Format()
        {
            using var file = new StudyFile(folder, create: false);
            return file.First("PRAGMA user_version", row => row.GetInt64(0));
        }

        File.Copy(Fixture(format, StudyFile.Name), StudyFile.PathIn(folder), overwrite: true);
        var exported = await File.ReadAllBytesAsync(Fixture(format, "points.csv"));
        Assert.Equal(exported, await StudyPlans.ExportAsync(scratch));
        Assert.Equal(format, Format());

        var resumed = await Tool.RunAsync("study", "resume", folder, "--json");
        Assert.Equal(exported.Count(letter => letter == '\n') - 1, resumed.Number("points", "resumed"));
        Assert.Equal(3, Format());
        Assert.Equal(exported, await StudyPlans.ExportAsync(scratch));
    }

    [Fact]
    public async Task A_stored_study_grows_with_the_months_and_the_calibration_that_it_began_with()
    {
        static string Monthly(string file) => Fixture(2, Path.Combine("..", "format-2-monthly", file));
        static double[] Costs(IEnumerable<string> lines) =>
            [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[5], CultureInfo.InvariantCulture))];

        File.Copy(Monthly(StudyFile.Name), StudyFile.PathIn(folder), overwrite: true);
        var run = await Tool.RunAsync("study", "run", Monthly("plan.toml"), "--out", folder, "--json");
        Assert.Equal((32, 64), (run.Number("points", "resumed"), run.Number("points", "done")));
        Assert.Contains("kept-calibration", run.WarningCodes);

        var exported = Encoding.UTF8.GetString(await StudyPlans.ExportAsync(scratch)).TrimEnd().Split('\n');
        var released = await File.ReadAllLinesAsync(Monthly("points.csv"));
        Assert.Equal(Costs(released), Costs(exported), (one, other) => Math.Abs(one / other - 1) < 1e-9);
    }

    [Fact]
    public void A_definition_comes_back_from_its_bytes_as_it_was()
    {
        var day = new DateOnly(2024, 6, 15);
        var date = new Value.Date(day);
        var everyKind = new Value.List(
            [new Value.Number(1), new Value.Text("é"), new Value.Flag(true), date, new Value.EmptyTable()]);
        var sent = new StudyDefinition(
            new("plan.toml", [new("a", everyKind, "line 1")]),
            new History(new FailureTimes([1, 2], 5), new Timeline(day, Period.Week), "week"),
            ["release_time"],
            new Dictionary<string, double> { ["a"] = 1 },
            new Dictionary<string, double>(),
            [new("code", "message")]);
        var read = DefinitionFormat.FromBytes(DefinitionFormat.ToBytes(sent));
        Assert.Equal<Setting>(sent.Settings.All, read.Settings.All);
        var history = read.History!;
        Assert.Equal((5, sent.History!.Timeline, "week"), (history.Data.End, history.Timeline, history.Unit));
        Assert.Equal((1, sent.Warnings[0]), (read.OwnValues["a"], read.Warnings[0]));
    }

    [Fact]
    public async Task A_later_format_is_refused_and_not_misread()
    {
        using (var file = new StudyFile(folder, create: false))
        {
            file.Execute("PRAGMA user_version = 4");
        }

        Assert.Contains("Update release-actors", (await Tool.RunAsync("study", "status", folder)).Error);
    }

    [Fact]
    public async Task A_file_that_is_no_study_is_refused_and_left_as_it_was()
    {
        var text = new string('x', 4000);
        var path = scratch.Write(Path.Combine("study", StudyFile.Name), text);
        var run = await Tool.RunAsync("study", "run", scratch.Write("plan.toml", StudyPlans.Sobol), "--out", folder);
        Assert.Equal((2, text), (run.Exit, await File.ReadAllTextAsync(path)));
    }
}
