using System.Text;
using Parquet;
using ReleaseActors.Output.Export;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Output.Export;

public class StudyExportTests
{
    [Theory]
    [InlineData("plain", "plain")]
    [InlineData("a, \"b\"", "\"a, \"\"b\"\"\"")]
    [InlineData("=SUM(A1)", "'=SUM(A1)")]
    [InlineData("-1,2", "\"'-1,2\"")]
    [InlineData(" @cmd", "' @cmd")]
    [InlineData("two\nlines", "\"two\nlines\"")]
    public void Text_stays_text_in_a_spreadsheet(string text, string cell) => Assert.Equal(cell, StudyCsv.Cell(text));

    [Fact]
    public async Task Both_formats_hold_every_digit_and_leave_missing_values_empty()
    {
        using var scratch = new Scratch();
        var plan = scratch.Write("plan.toml", StudyPlans.Sobol);
        await Tool.RunAsync("study", "run", plan, "--out", scratch.PathOf("study"));
        using var study = StoredStudy.Open(scratch.PathOf("study"));
        var times = study.Rows().Select(row => row.Message is null ? row.Results[0] : (double?)null).ToList();
        Assert.Contains(null, times);

        var lines = Encoding.UTF8.GetString(await StudyPlans.ExportAsync(scratch)).Split('\n')[1..^1];
        var cells = lines.Select(line => line.Split(',')[4]);
        Assert.Equal(times, cells.Select(cell => cell.Length > 0 ? double.Parse(cell) : (double?)null));

        var bytes = await StudyPlans.ExportAsync(scratch, "points.parquet");
        await using var parquet = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        using var group = parquet.OpenRowGroupReader(0);
        var read = new double?[group.RowCount];
        await group.ReadAsync<double>(parquet.Schema.DataFields.Single(field => field.Name == "release_time"), read);
        Assert.Equal(times, read);
    }

    /// <summary>Testing began on 1 March, so time t falls on day ⌈t⌉ of that month.</summary>
    [Fact]
    public async Task A_dated_study_exports_its_times_as_dates_too_after_all_other_columns()
    {
        using var scratch = new Scratch();
        scratch.Write("bugs.csv", "date,count\n2024-03-01,9\n2024-03-02,7\n2024-03-03,4\n");
        var plan = scratch.Write("plan.toml", "data.file = 'bugs.csv'\n" + StudyPlans.Basic + """
            [study]
            design = "grid"
            vary."goal.latest".range = [2024-03-02, 2024-03-20, 3]
            """);
        await Tool.RunAsync("study", "run", plan, "--out", scratch.PathOf("study"));

        var lines = Encoding.UTF8.GetString(await StudyPlans.ExportAsync(scratch)).Split('\n')[..^1];
        Assert.EndsWith(",message,release_date,goal.latest_date", lines[0]);
        Assert.Equal(
            [["", "2024-03-02"], ["2024-03-11", "2024-03-11"], ["2024-03-20", "2024-03-20"]],
            lines[1..].Select(line => line.Split(',')[^2..]));

        var bytes = await StudyPlans.ExportAsync(scratch, "points.parquet");
        await using var parquet = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        using var group = parquet.OpenRowGroupReader(0);
        var read = new DateTime?[3];
        await group.ReadAsync<DateTime>(parquet.Schema.DataFields.Single(field => field.Name == "release_date"), read);
        Assert.Equal([null, new(2024, 3, 11), new(2024, 3, 20)], read);
    }

    [Fact]
    public async Task An_export_that_is_stopped_leaves_the_old_file_and_no_other()
    {
        using var scratch = new Scratch();
        var plan = scratch.Write("plan.toml", StudyPlans.Sobol);
        await Tool.RunAsync("study", "run", plan, "--out", scratch.PathOf("study"));
        using var study = StoredStudy.Open(scratch.PathOf("study"));
        var (file, cancelled) = (scratch.Write("points.csv", "old"), new CancellationToken(true));
        await Assert.ThrowsAsync<OperationCanceledException>(() => StudyExport.WriteAsync(study, file, cancelled));
        Assert.Equal("old", await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(scratch.Folder, "points*"))));
    }
}
