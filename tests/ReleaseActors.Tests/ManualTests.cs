using System.Diagnostics;
using System.Text.RegularExpressions;
using ReleaseActors.Tests.Support;
using ReleaseModels.Growth;
using ReleaseModels.Solving;

namespace ReleaseActors.Tests;

/// <summary>The manual and the examples do what they say.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
    [
        "README.md",
        .. Directory.GetFiles(Path.Combine(Tool.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Tool.Root, path)),
    ];

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles(Tool.Example(""), "*.toml").Select(path => Path.GetFileName(path))];

    public static TheoryData<string> PagesWithScreens => [.. Pages.Where(page => Blocks(page, "console").Any())];

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task Every_example_has_an_answer(string name)
    {
        var run = await Tool.RunAsync("plan", Tool.Example(name), "--json");
        Assert.Equal((0, "ok"), (run.Exit, run.Json.GetProperty("status").GetString()));
    }

    [Fact]
    public async Task The_readmes_commands_run_in_order()
    {
        using var scratch = WithExamples();
        var commands = Command().Matches(Read("README.md")).Select(match => match.Groups[1].Value).ToList();
        Assert.True(commands.Count >= 5);
        foreach (var command in commands)
        {
            await RunAsync(command, scratch);
        }
    }

    /// <summary>On a page, "…" stands for any text, and a command shown with no output need only run.</summary>
    [Theory]
    [MemberData(nameof(PagesWithScreens))]
    public async Task Each_screen_is_what_its_command_prints(string page)
    {
        using var scratch = WithExamples();
        var steps = Blocks(page, "console")
            .SelectMany(block => block.Replace("\\\n", "").Split("$ release-actors ")[1..]);
        Assert.NotEmpty(steps);
        foreach (var step in steps.Select(step => step.Split('\n', 2)))
        {
            var output = await RunAsync(step[0], scratch);
            var shown = string.Join(".*", step[1].Replace("…\n", "…").Split('…').Select(Regex.Escape));
            Assert.True(
                shown == "" || Regex.IsMatch(output, $"^{shown}$", RegexOptions.Singleline),
                $"{step[0]} prints:\n{output}");
        }
    }

    [Fact]
    public void Each_plan_in_a_guide_is_part_of_an_example()
    {
        var examples = Directory.GetFiles(Tool.Example(""), "*.toml", SearchOption.AllDirectories).Select(Read);
        var plans = Pages.Where(page => page.Contains("guides")).SelectMany(page => Blocks(page, "toml")).ToList();
        Assert.NotEmpty(plans);
        Assert.All(plans, plan => Assert.Contains(examples, example => example.Contains(plan)));
    }

    [Fact]
    public void The_manual_names_every_plan_key()
    {
        var keys = PlanKeys.Keys.Concat(EffortKeys.Keys).Append(ChangePoint.AtKey.Name);
        Assert.All(keys, key => Assert.Matches($"[`.]{key.Split('.')[^1]}`", Read("docs/plans.md")));
    }

    [Fact]
    public void Every_link_leads_to_a_page_and_a_heading_that_exist()
    {
        var broken =
            from page in Pages
            from link in Link().Matches(Read(page))
            let file = link.Groups["file"].Value
            let target = Path.Combine(Tool.Root, file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file))
            let anchor = link.Groups["anchor"]
            where !Path.Exists(target) || (anchor.Success && !Anchors(target).Contains(anchor.Value))
            select $"{page}: {link.Value}";
        Assert.Empty(broken);
    }

    private static string Read(string path) => File.ReadAllText(Path.Combine(Tool.Root, path)).ReplaceLineEndings("\n");

    private static IEnumerable<string> Blocks(string page, string language) =>
        Read(page).Split($"```{language}\n").Skip(1).Select(rest => rest.Split("```")[0]);

    private static IEnumerable<string> Anchors(string page) => Read(page).Split('\n')
        .Where(line => line.StartsWith('#'))
        .Select(line => string.Concat(line.Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-')))
        .Select(heading => heading.Trim().Replace(' ', '-').ToLowerInvariant());

    private static Scratch WithExamples()
    {
        var scratch = new Scratch();
        foreach (var folder in new[] { "", "campaign" })
        {
            var copy = Directory.CreateDirectory(scratch.PathOf(Path.Combine("examples", folder))).FullName;
            foreach (var file in Directory.GetFiles(Tool.Example(folder)))
            {
                File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
            }
        }

        return scratch;
    }

    private static async Task<string> RunAsync(string command, Scratch scratch)
    {
        var start = Tool.AsProcess(command.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        start.WorkingDirectory = scratch.Folder;
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        var exit = (await output).StartsWith("NO-GO", StringComparison.Ordinal) ? 4 : 0;
        Assert.True(process.ExitCode == exit, $"{command}: {await error}");
        return (await output).ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"^(?:release-actors|dotnet run .*? --) ([^#\n]*)", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(?:#(?<anchor>[^)]+))?\)")]
    private static partial Regex Link();
}
