using ReleaseActors.Input.Plans;
using ReleaseActors.Input.Tables;
using ReleaseActors.Input.Text;
using ReleaseModels;
using ReleaseModels.Criteria;
using ReleaseModels.Data;
using ReleaseModels.Forecasting;
using ReleaseModels.Keys;
using ReleaseModels.Solving;

namespace ReleaseActors.Input;

/// <summary>A plan as written, with its data.</summary>
/// <param name="Settings">Every key, after <c>--set</c>.</param>
/// <param name="Reading">The data, where the plan has a <c>[data]</c> section.</param>
/// <param name="Warnings">Those of the reading, and those about placeholders.</param>
internal sealed record LoadedPlan(Settings Settings, Reading? Reading, ImmutableArray<Warning> Warnings);

/// <summary>
/// Reads a plan file and the data that it names. Keys outside <c>[data]</c> are left for the core to check.
/// </summary>
internal static class PlanFile
{
    /// <param name="path">The plan's file.</param>
    /// <param name="sets">Each <c>--set</c>.</param>
    /// <param name="openInput">Standard input.</param>
    /// <param name="resumes">Whether a stored study has the constants, so that their file may be gone.</param>
    /// <param name="data">The data options of the command line.</param>
    /// <param name="query">What to find out of each bug.</param>
    public static LoadedPlan Load(
        string path,
        IEnumerable<string> sets,
        Func<Stream> openInput,
        bool resumes = false,
        List<DataOption>? data = null,
        BugQuery? query = null)
    {
        var (written, asWritten, changed) = Parse(path, sets, data ?? [], openInput);
        changed = changed.Without(CheckKeys.Table).Without(CriterionKeys.Table);
        var (settings, ofChoices) = InitChoices.GiveWay(written, changed);
        settings = WithCalibration(path, settings, resumes);
        var reading = settings.Has("data")
            ? DataReader.Read(DataPaths(path, settings), settings, openInput, query)
            : null;
        var ofPlaceholders = Placeholder.Warn(written, settings);
        var ofCovariates = CovariateKeys.WarnIfIdle(settings, reading?.History);
        var ofUnit = UnitChange.Of(asWritten, settings, reading);
        var ofData = reading?.Warnings.Concat(AsOfWarnings.Of(reading, settings, CalendarKeys.Today)) ?? [];
        return new(settings, reading, [.. ofData, .. ofUnit, .. ofChoices, .. ofCovariates, .. ofPlaceholders]);
    }

    /// <summary>A plan's exit criteria, and its bugs one by one. Its costs are not read.</summary>
    public static LoadedPlan LoadCriteria(
        string path, IEnumerable<string> sets, List<DataOption> data, string? by, Func<Stream> openInput)
    {
        var (written, _, changed) = Parse(path, sets, data, openInput);
        CheckKeys.RefuseUnknownSections(changed);

        // Screening drops failures, which a criterion must never do.
        var settings = WithCalibration(path, changed, mayBeGone: false).Without(Observation.Outliers);
        var reading = DataReader.Read(
            DataPaths(path, settings), settings, openInput, BugQuery.OfCriteria(settings, by));
        var ofData = reading.Warnings.Concat(AsOfWarnings.Of(reading, settings, CalendarKeys.Today));
        return new(settings, reading, [.. CriteriaDraft.Warn(written, settings), .. ofData]);
    }

    /// <summary>The constants in a file that <c>backtest --save</c> wrote.</summary>
    public static ImmutableArray<Setting> ReadCalibration(string path)
    {
        var (name, text) = ReadText(path, () => Stream.Null, CalibrationFile.Cure);
        return CalibrationFile.Parse(text, name);
    }

    /// <summary>
    /// Where the files that a plan reads may be: its data and its calibration. Empty if it names none.
    /// </summary>
    public static string[] DataPlaces(string plan, Settings settings) =>
    [
        .. FileNames(settings).SelectMany(name => Places(plan, name)).SelectMany(DataFiles.Matching),
        .. Places(plan, settings.Find(Calibration.FileKey)),
    ];

    /// <summary>The data files, as the plan writes them.</summary>
    public static IEnumerable<string> FileNames(Settings settings) =>
        settings.Items("data.file").OfType<Value.Text>().Select(name => name.Content);

    /// <summary>A plan's lines, its keys as written, and the same after the command line.</summary>
    private static (IReadOnlyList<PlanLine> Lines, Settings Written, Settings Changed) Parse(
        string path, IEnumerable<string> sets, List<DataOption> data, Func<Stream> openInput)
    {
        var cure = $"Give a plan file. To make one for a data file, run `release-actors init {path}`.";
        if (Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xls" or ".json" or ".jsonl")
        {
            throw new BadInputException(path, "this is a data file, not a plan", cure);
        }

        var (name, text) = ReadText(path, openInput, cure);
        var lines = TomlSettings.Parse(text, name);
        var written = new Settings(name, [.. lines.Select(line => line.Setting)]);
        return (lines, written, WithOptions(sets.Aggregate(written, SetOption.Apply), data));
    }

    private static string[] Places(string plan, Setting? file) =>
        file?.Value is Value.Text { Content: var written } ? Places(plan, written) : [];

    /// <summary>A file's path as written, then read as a Windows one.</summary>
    private static string[] Places(string plan, string written)
    {
        var folder = Path.GetDirectoryName(plan) ?? "";
        return [Path.Combine(folder, written), Path.Combine(folder, written.Replace('\\', '/'))];
    }

    /// <summary>
    /// An option takes the place of its key. A <c>--where</c> joins the plan's own, but one that names the values to
    /// keep replaces those on its column, so that another release can be asked for.
    /// </summary>
    private static Settings WithOptions(Settings settings, List<DataOption> options)
    {
        var conditions = options
            .Where(option => option.Name == "where")
            .Select(option => Condition.Parse(option.Value));
        var chosen = conditions
            .Where(where => where is { Excludes: false })
            .Select(where => Words.Key(where!.Column))
            .ToList();
        bool IsReplaced(Value item) =>
            item is Value.Text text && Condition.Parse(text.Content) is { } where
                && chosen.Contains(Words.Key(where.Column));
        if (chosen.Count > 0 && settings.Find("data.where") is { } own)
        {
            settings = settings.With(
                own with { Value = new Value.List(settings.Items(own.Key).RemoveAll(IsReplaced)) });
        }

        settings = options.Exists(option => option.Name == "sheet") ? settings.Without("data.sheet") : settings;
        return options.Aggregate(settings, (so, option) => option.AddTo(so));
    }

    /// <summary>The plan with the constants of its calibration file, but for those that it gives itself.</summary>
    private static Settings WithCalibration(string plan, Settings settings, bool mayBeGone)
    {
        if (settings.Find(Calibration.FileKey) is not { } file)
        {
            return settings;
        }

        if (Array.Find(Places(plan, file), Path.Exists) is not { } found)
        {
            var why = Places(plan, file) is [var place, ..] ? $"there is no file {place}" : "this is not a file's name";
            const string Cure = $"{CalibrationFile.Cure} Its path starts from the plan's folder.";
            return mayBeGone ? settings : throw file.Refuse(why, Cure);
        }

        var constants = ReadCalibration(found).Where(constant => !settings.Has(constant.Key));
        return settings with { All = settings.All.AddRange(constants) };
    }

    private static (string Name, string Text) ReadText(string path, Func<Stream> openInput, string cure)
    {
        using var source = InputFile.Open(path, InputLimits.PlanBytes, openInput);
        var encoding = TextEncodings.UnicodeOf(source.Head.Span) ?? TextEncodings.LegacyOf(source.Head, _ => 0);
        using var reader = new StreamReader(source, encoding);
        var text = reader.ReadToEnd();
        TextEncodings.RequireText(source.Name, text, cure);
        return (source.Name, text);
    }

    private static string[] DataPaths(string plan, Settings settings)
    {
        var file = settings.Find("data.file") ?? throw ReadOptions.UnknownKey(settings)
            ?? settings.Refuse("data", "there is no data.file", "Add file = \"failures.csv\" under [data].");
        var names = settings.Items(file.Key);
        if (names.IsEmpty || names.Any(name => name is not Value.Text { Content.Length: > 0 }))
        {
            throw file.Refuse($"{file.Value} is not a file's name", "Write it in quotes, as file = \"failures.csv\".");
        }

        return [.. FileNames(settings).Select(name => DataPath(plan, file, name))];
    }

    private static string DataPath(string plan, Setting file, string written)
    {
        if (written == InputFile.StandardInput)
        {
            return plan != written ? written : throw file.Refuse(
                "the plan and its data cannot both come from standard input", "Save one of them to a file.");
        }

        var candidates = Places(plan, written);
        return candidates.FirstOrDefault(place => DataFiles.Matching(place).Any(Path.Exists)) ?? throw file.Refuse(
            $"there is no file {candidates[0]}", "Give its path from the plan's folder, or its full path.");
    }
}
