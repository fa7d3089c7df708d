using System.Text.RegularExpressions;
using ReleaseActors.Input;
using ReleaseActors.Tests.Support;
using static ReleaseActors.Tests.Input.Export;

namespace ReleaseActors.Tests.Input;

/// <summary>
/// Every option that the reader suggests is pasted into a command line, and gives the history it promised.
/// </summary>
public sealed partial class SuggestionTests : IDisposable
{
    private static readonly string Trickle = "Created\n2023-01-10\n" + string.Concat(
        Enumerable.Repeat("2024-03-04\n", 30));

    /// <summary>Files in doubt, each with the options that it is first read with.</summary>
    private static readonly string[][] Cases =
    [
        ["3\n5\n9\n"],
        ["1,8\n2,5\n"],
        ["Lauf Treffer\n1 8\n2 13\n3 14\n4 16\n5 19\n"],
        ["Key,Summary,Laufzeit\nA-1,x,3\nA-2,y,5\n"],
        ["time\n5\n3\n9\n"],
        ["time\n45352\n45353\n45360\n"],
        ["time,count\n1,8\n1,5\n"],
        ["time,cumulative\n1,8\n2,5\n"],
        ["day,count\n0,8\n1,5\n"],
        ["week,bugs\n37,8\n38,5\n39,3\n"],
        ["week,bugs\n1,8\n2,13\n3,16\n4,18\n5,19\n6,19\n7,20\n8,20\n"],
        ["week,bugs,bugs\n1,8,9\n2,5,5\n"],
        ["week,Treffer $\n1,8\n2,5\n3,1\n"],
        ["week,a,b\n1,8,3\n2,5,1\n", "--kind", "counts"],
        ["t,C(i)\n2,15\n5,30\n7,43\n11,52\n13,62\n"],
        ["FN,IF,FT\n1,3,3\n2,30,34\n"],
        ["T,FC,CFC\n1,8,8\n2,5,14\n"],
        ["time,fault\n1,8\n2,5\n3,1\n"],
        ["time,failures\n3,1\n5,2\n9,3\n14,4\n30,5\n"],
        ["Laufzeit,defects\n10,8\n25,5\n70,1\n"],
        ["gap\n3\n1,234\n"],
        ["Wann,Treffer\n01/02/2024,8\n02/02/2024,5\n"],
        ["Created\n01/02/2024\n"],
        ["time\n1\n2\n4\n9\n7\n11\n14\n20\n25\n33\n50\n71\n"],
        ["Date,Bisher\n2024-03-01,8\n2024-03-02,13\n"],
        ["Created\n28/02/2024\n", "--date-format", "mdy"],
        ["Key,Created\nA-1,2024-03-01\nA-2,\n"],
        ["Key,Created\nA-1,2024-03-01\nA-1,2024-03-01\n"],
        ["Created\n1901-01-01\n2024-01-01\n2024-01-02\n"],
        ["Created\n2024-01-01\n2099-01-02\n"],
        ["Created\n28/févr./24\n", "--encoding", "utf-8"],
        [Trickle],
        [Of("Created", "{day}") + "2025-04-01\n", "--per", "week"],
        [Of("Nr,Stofnað", "{id},{day}")],
        [Of("Issue Type,Created", "Bug,{day}", "Story,{day}", "Risk,{day}")],
        [Of("Issue Type,Created", "Issue,{day}", "Story,{day}")],
        [Of("Tracker,Created", "Villa,{day}", "Verkefni,{day}")],
        [Of("Labels,Created", "bug,{day}", "`new` feature!,{day}", ",{day}")],
        [Of("Resolution,Created", "Fixed,{day}", "Duplicate,{day}", "Won't Do,{day}")],
        [Of("Version,Created", "4.1,{day}") + string.Join('\n', Rows("4.2,{later}"))],
        [Of("Version,Created", "4.1,{day}") + "4.2,2025-04-20", "--where", "Version=4.1"],
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Every_suggestion_gives_the_history_that_it_promises()
    {
        var book = scratch.PathOf("book.xlsx");
        await File.WriteAllBytesAsync(book, SampleWorkbook.Workbook(("R 1", "time\n3\n5"), ("$2", "gap\n3")));
        var said = await FollowAsync([book]);
        await File.WriteAllBytesAsync(book, SampleWorkbook.Workbook(("A", "gap\n3\n5"), ("B", "gap\n3")));
        said += await FollowAsync([book]);
        foreach (var (index, example) in Cases.Index())
        {
            var file = scratch.PathOf($"{index}.csv");
            await File.WriteAllBytesAsync(
                file, Sample.In(example is [_, "--encoding", _] ? "windows-1252" : "utf-8", example[0]));
            said += await FollowAsync([file, .. example[1..]]);
        }

        var weekdays = Enumerable.Range(0, 28).Where(day => day % 7 < 5).Select(day => $"2024-07-{day + 1:00},3\n");
        var steady = scratch.Write("steady.csv", $"date,count\n{string.Concat(weekdays)}");
        said += (await Tool.RunAsync("init", steady, "--out", scratch.PathOf("plan.toml"))).Out;
        said += await FollowAsync([steady, "--to", "2024-08-15"]);

        // The reader's source has the opening words of every suggestion, so a new one needs a case here.
        var folder = Path.Combine(Tool.Root, "src", "ReleaseActors", "Input");
        var source = string.Concat(
            Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
        var openings = Opening().Matches(source).Select(match => match.Groups[1].Value).Distinct().ToList();
        Assert.True(openings.Count > 40);
        Assert.All(openings, words => Assert.Matches(Hole().Replace(Regex.Escape(words), ".+"), said));
    }

    [Theory]
    [InlineData("time", false)]
    [InlineData("CFC,T", true)]
    public void One_time_out_of_order_is_offered_a_sorting_and_is_never_taken_for_a_gap(string header, bool isNumbered)
    {
        int[] times = [1, 2, 4, 9, 7, 11, 14, 20, 25, 33, 50, 71];
        var rows = times.Select((time, i) => isNumbered ? $"{i + 1},{time}" : $"{time}");
        var text = $"{header}\n{string.Join('\n', rows)}\n";
        Assert.Matches("line 6: .* --kind unsorted", Sample.Refusal(text));
        Assert.DoesNotMatch("gaps|lengths", Sample.Refusal(text));
        Assert.Equal("1 2 4 7 9 11 14 20 25 33 50 71 until 71", Sample.Read(text, "kind=unsorted").Summary());
    }

    [Fact]
    public void An_option_that_would_fail_is_not_suggested()
    {
        Assert.DoesNotContain("--kind times", Sample.Refusal("5\n3\n9\n"));
        Assert.DoesNotContain("--kind counts", Sample.Refusal("3.5\n5\n9\n"));
        var faulty = Sample.Refusal("3\n5\nx\n9\n");
        Assert.Contains("line 3", faulty);
        Assert.DoesNotContain("--kind", faulty);
    }

    [Theory]
    [InlineData("Type=Bug", "Type=Bug")]
    [InlineData("Status!=Won't Do", "\"Status!=Won't Do\"")]
    [InlineData("Found.", "\"Found.\"")]
    [InlineData("it's $5", @"'it'\''s $5'")]
    public void A_value_is_quoted_as_a_shell_needs(string value, string typed) =>
        Assert.Equal(typed, ShellWord.Of(value));

    /// <summary>Runs <c>fit</c>, follows each piece of advice, and returns what was said.</summary>
    private static async Task<string> FollowAsync(string[] arguments)
    {
        string[] command = ["fit", .. arguments, "--model", "goel-okumoto", "--json"];
        var said = (await Tool.RunAsync(command)).Error;
        Assert.True(Advice().IsMatch(said), $"{File.ReadAllText(arguments[0])}\n{said}");
        foreach (Match advice in Advice().Matches(said))
        {
            var words = advice.Groups["word"].Captures.Select(word => word.Value.Trim('"'));
            var run = await Tool.RunAsync([.. command, .. words]);
            Assert.True(run.Exit != 2, $"{advice}: {run.Error}");
            Assert.Equal(advice.Groups["failures"].Value, $"{run.Number("data", "failures"):N0}");
        }

        return said;
    }

    /// <summary>Words that no shell changes, bare or in double quotes, and then the promise.</summary>
    [GeneratedRegex("""add(?: (?<word>[\w=./-]+|"(?:[^"$`\\!]|!=)*"))+ \((?<failures>[\d,]+) failures?\)""")]
    private static partial Regex Advice();

    [GeneratedRegex("""(?<!/// .*)"((?:If|To|For) (?:[^"{.]|\{[^}]*\})*)"(?=[,;)]| })""")]
    private static partial Regex Opening();

    [GeneratedRegex(@"\\\{[^}]*}")]
    private static partial Regex Hole();
}
