using System.Text;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels;

namespace ReleaseActors.Tests.Store;

/// <summary>A damaged file gives what the sound one does, or is called damaged; and a run then mends it.</summary>
public sealed class DamageTests : IDisposable
{
    private static readonly Lazy<Task<byte[]>> SoundExport = new(() => StudyPlans.ExportOfAsync(StudyPlans.Sobol));

    private readonly Scratch scratch = new();

    private string Folder => scratch.PathOf("study");

    private string Store => StudyFile.PathIn(Folder);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_flipped_bit_crashes_or_loops_and_with_checksums_none_changes_what_is_read(int format)
    {
        var sound = File.ReadAllBytes(StoredStudyTests.Fixture(format, StudyFile.Name));
        var (right, random, refused) = (Read(sound), new Random(format), 0);
        var places = Enumerable.Range(0, sound.Length).Where(at => sound[at] != 0 || at < 100).ToArray();
        foreach (var at in random.GetItems(places, 150))
        {
            byte[] bytes = [.. sound];
            bytes[at] ^= (byte)(1 << random.Next(8));
            var read = Read(bytes);
            Assert.True(read is null || read == right || format < 3, $"The bit at {at} changed the study.");
            refused += read is null ? 1 : 0;
        }

        Assert.NotNull(right);
        Assert.InRange(refused, 15, 150);
    }

    [Theory]
    [InlineData(1, 100)]
    [InlineData(2, 3000)]
    [InlineData(3, 1)]
    [InlineData(3, 16_384)]
    public void A_file_that_is_cut_short_is_damaged(int format, int cut) =>
        Assert.Null(Read(File.ReadAllBytes(StoredStudyTests.Fixture(format, StudyFile.Name))[..^cut]));

    [Theory]
    [InlineData("DELETE FROM blocks WHERE start = (SELECT max(start) FROM blocks)")]
    [InlineData("UPDATE blocks SET start = start + 1 WHERE start = (SELECT max(start) FROM blocks)")]
    [InlineData("UPDATE blocks SET data = (SELECT data FROM blocks WHERE start = 0)")]
    [InlineData("UPDATE progress SET ok = ok - 1")]
    [InlineData("UPDATE progress SET total = total * 2")]
    [InlineData("UPDATE summary SET json = replace(json, '\"mean\":', '\"mean\":1')")]
    [InlineData("UPDATE summary SET json = replace(json, '\"quantiles\"', '\"quantilez\"')")]
    [InlineData("DELETE FROM study")]
    public void A_format_with_no_checksums_is_checked_part_against_part(string damage)
    {
        Read(File.ReadAllBytes(StoredStudyTests.Fixture(1, StudyFile.Name)));
        Execute(damage);
        Assert.Null(Read(File.ReadAllBytes(Store)));
    }

    [Theory]
    [InlineData("UPDATE blocks SET data = zeroblob(length(data)) WHERE start = 100", 924, "points from 100")]
    [InlineData("DELETE FROM blocks WHERE start = 100", 924, "holds 924 points")]
    [InlineData("DELETE FROM checksums WHERE start = 1000", 1000, "points from 1000")]
    [InlineData("UPDATE progress SET error = error + 1", 1024, "count of points")]
    [InlineData("UPDATE summary SET json = '{}'", 1024, "its summary")]
    [InlineData("UPDATE study SET definition = substr(definition, 2)", 1024, "its plan")]
    [InlineData("UPDATE study SET definition = substr(definition, 2), crc = 7", 0, "its plan")]
    public async Task Damage_is_named_and_a_run_computes_only_what_it_cannot_prove_sound(
        string damage, int kept, string named)
    {
        StoreAllPoints();
        Execute(damage);
        var damaged = await File.ReadAllBytesAsync(Store);
        var export = await Tool.RunAsync("study", "export", Folder, scratch.PathOf("points.csv"));
        Assert.Equal((2, false), (export.Exit, Path.Exists(scratch.PathOf("points.csv"))));
        Assert.Matches($"it is damaged \\(.*{named}", export.Error);

        var run = await RunAsync();
        Assert.Equal((0, kept), (run.Exit, run.Number("points", "resumed")));
        Assert.Contains("store-repaired", run.Error);
        Assert.Equal(await SoundExport.Value, await StudyPlans.ExportAsync(scratch));
        Assert.Equal(damaged, await File.ReadAllBytesAsync(Store + ".damaged"));
        Assert.DoesNotContain("store-repaired", (await RunAsync()).Error);
    }

    [Fact]
    public async Task A_run_mends_a_file_that_is_cut_short_but_not_for_another_plan()
    {
        StoreAllPoints();
        await File.WriteAllBytesAsync(Store, (await File.ReadAllBytesAsync(Store))[..^20_000]);
        Assert.Contains("a different study", (await RunAsync("--set", "cost.testing.rate=1")).Error);
        Assert.InRange((await RunAsync()).Number("points", "resumed"), 100, 1023);
        Assert.Equal(await SoundExport.Value, await StudyPlans.ExportAsync(scratch));
    }

    [Fact]
    public async Task A_run_mends_a_header_that_would_keep_SQLite_from_writing()
    {
        const int WriteVersionAt = 18;
        StoreAllPoints();
        var bytes = await File.ReadAllBytesAsync(Store);
        bytes[WriteVersionAt] ^= 64;
        await File.WriteAllBytesAsync(Store, bytes);
        Assert.Equal(1024, (await RunAsync()).Number("points", "resumed"));
    }

    private Task<Run> RunAsync(params string[] options) => Tool.RunAsync(
        ["study", "run", scratch.PathOf("plan.toml"), "--out", Folder, "--json", .. options]);

    /// <summary>In blocks of 100.</summary>
    private void StoreAllPoints() => StudyPlans.Store(
        scratch, StudyPlans.Sobol, Enumerable.Range(0, 11).Select(i => (100 * i, Math.Min(1024, 100 * (i + 1)))));

    private void Execute(string sql)
    {
        using var file = new StudyFile(Folder, create: false);
        file.Execute(sql);
    }

    /// <summary>All that can be read from a file with these bytes; null if it is called damaged.</summary>
    private string? Read(byte[] bytes)
    {
        Array.ForEach(Directory.CreateDirectory(Folder).GetFiles(), file => file.Delete());
        File.WriteAllBytes(Store, bytes);
        try
        {
            using var study = StoredStudy.Open(Folder);
            var (state, total, points, resumed, summary) = study.Status;
            var all = new StringBuilder($"{state} {total} {points} {resumed} {StudySchema.ToJson(summary)}");
            all.Append(Convert.ToHexString(DefinitionFormat.ToBytes(study.Definition)));
            foreach (var block in study.Blocks())
            {
                all.Append(Convert.ToHexString(PackedBlock.Of(block).Bytes));
            }

            return all.ToString();
        }
        catch (BadInputException refusal) when (refusal.Message.Contains("damaged"))
        {
            return null;
        }
    }
}
