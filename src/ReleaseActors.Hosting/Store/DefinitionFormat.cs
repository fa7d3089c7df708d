using System.Security.Cryptography;
using ReleaseModels;
using ReleaseModels.Data;
using ReleaseModels.Keys;
using ReleaseModels.Studies;

namespace ReleaseActors.Store;

/// <summary>
/// A study's definition as bytes, in the store and on the wire. Each choice is a letter and then its fields.
/// </summary>
internal static class DefinitionFormat
{
    private const byte NoTimeline = 0, PlainTimeline = 1, WorkingTimeline = 2;

    public static byte[] ToBytes(StudyDefinition study) => BinaryLists.Bytes(writer =>
    {
        writer.Write(study.Settings.Source);
        writer.WriteList(study.Settings.All, setting =>
        {
            writer.Write(setting.Key);
            WriteValue(writer, setting.Value);
            writer.Write(setting.Origin);
        });
        WriteHistory(writer, study.History);
        writer.WriteList(study.Columns, writer.Write);
        WriteNumbers(writer, study.OwnValues);
        WriteNumbers(writer, study.OwnResults);
        writer.WriteList(study.Warnings, warning =>
        {
            writer.Write(warning.Code);
            writer.Write(warning.Message);
        });

        // Only a deciding study has this tail, so the bytes of any other are as they always were.
        if (study.Dates is { } dates)
        {
            writer.WriteArray(dates.Times.AsSpan());
            writer.Write(dates.EndAtLimit);
        }
    });

    /// <summary>Equal for equal data, and empty for none.</summary>
    public static string DigestOf(History? history) => history is null
        ? ""
        : Convert.ToHexStringLower(SHA256.HashData(BinaryLists.Bytes(writer => WriteHistory(writer, history))));

    public static StudyDefinition FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        var study = new StudyDefinition(
            new Settings(reader.ReadString(), reader.ReadList(() => ReadSetting(reader))),
            ReadHistory(reader),
            reader.ReadList(reader.ReadString),
            ReadNumbers(reader),
            ReadNumbers(reader),
            reader.ReadList(() => new Warning(reader.ReadString(), reader.ReadString())));
        var decides = reader.BaseStream.Position < bytes.Length;
        return decides ? study with { Dates = new([.. reader.ReadArray<double>()], reader.ReadBoolean()) } : study;
    }

    private static Setting ReadSetting(BinaryReader reader) =>
        new(reader.ReadString(), ReadValue(reader), reader.ReadString());

    private static void WriteNumbers(BinaryWriter writer, IReadOnlyDictionary<string, double> numbers) =>
        writer.WriteList(numbers, number =>
        {
            writer.Write(number.Key);
            writer.Write(number.Value);
        });

    private static Dictionary<string, double> ReadNumbers(BinaryReader reader) =>
        new(reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadDouble())));

    private static void WriteValue(BinaryWriter writer, Value value)
    {
        switch (value)
        {
            case Value.Number number:
                writer.Write('n');
                writer.Write(number.Amount);
                break;
            case Value.Text text:
                writer.Write('t');
                writer.Write(text.Content);
                break;
            case Value.Flag flag:
                writer.Write('f');
                writer.Write(flag.On);
                break;
            case Value.Date date:
                writer.Write('d');
                writer.Write(date.Day.DayNumber);
                break;
            case Value.List list:
                writer.Write('l');
                writer.WriteList(list.Items, item => WriteValue(writer, item));
                break;
            default:
                writer.Write('e');
                break;
        }
    }

    private static Value ReadValue(BinaryReader reader) => (char)reader.ReadByte() switch
    {
        'n' => new Value.Number(reader.ReadDouble()),
        't' => new Value.Text(reader.ReadString()),
        'f' => new Value.Flag(reader.ReadBoolean()),
        'd' => new Value.Date(DateOnly.FromDayNumber(reader.ReadInt32())),
        'l' => new Value.List(reader.ReadList(() => ReadValue(reader))),
        'e' => new Value.EmptyTable(),
        _ => throw new InvalidDataException("A value is of no known kind."),
    };

    private static void WriteHistory(BinaryWriter writer, History? history)
    {
        // Each covariate has a tag of its own, so the bytes of a history with none are as they always were.
        foreach (var covariate in history?.Covariates ?? [])
        {
            writer.Write('x');
            writer.Write(covariate.Name);
            writer.WriteArray(covariate.Values.AsSpan());
        }

        switch (history?.Data)
        {
            case FailureTimes times:
                writer.Write('t');
                writer.WriteArray(times.Times.AsSpan());
                writer.Write(times.End);
                break;
            case FailureCounts counts:
                writer.Write('c');
                writer.WriteArray(counts.Ends.AsSpan());
                writer.WriteArray(counts.Counts.AsSpan());
                writer.WriteArray(counts.Effort.AsSpan());
                break;
            default:
                writer.Write('-');
                return;
        }

        WriteTimeline(writer, history.Timeline);
        writer.Write(history.Unit ?? "");
    }

    /// <summary>
    /// A byte says which follows: nothing, a timeline as formats 1 and 2 had, or one with a calendar.
    /// </summary>
    private static void WriteTimeline(BinaryWriter writer, Timeline? timeline)
    {
        if (timeline is null)
        {
            writer.Write(NoTimeline);
            return;
        }

        var isPlain = timeline == Plain(timeline.FirstDay, timeline.Period);
        writer.Write(isPlain ? PlainTimeline : WorkingTimeline);
        writer.Write(timeline.FirstDay.DayNumber);
        writer.Write(timeline.Period.ToString());
        if (!isPlain)
        {
            writer.WriteList(timeline.Calendar.Workdays, day => writer.Write((byte)day));
            writer.WriteList(timeline.Calendar.Closed, span =>
            {
                writer.Write(span.First.DayNumber);
                writer.Write(span.Last.DayNumber);
            });
        }
    }

    private static History? ReadHistory(BinaryReader reader)
    {
        var (covariates, tag) = (new List<Covariate>(), (char)reader.ReadByte());
        for (; tag == 'x'; tag = (char)reader.ReadByte())
        {
            covariates.Add(new(reader.ReadString(), [.. reader.ReadArray<double>()]));
        }

        FailureData? data = tag switch
        {
            't' => new FailureTimes(reader.ReadArray<double>(), reader.ReadDouble()),
            'c' => new FailureCounts(reader.ReadArray<double>(), reader.ReadArray<int>(), reader.ReadArray<double>()),
            _ => null,
        };
        if (data is null)
        {
            return null;
        }

        var timeline = ReadTimeline(reader);
        var unit = reader.ReadString();
        return new(data, timeline, unit.Length > 0 ? unit : null) { Covariates = [.. covariates] };
    }

    private static Timeline? ReadTimeline(BinaryReader reader)
    {
        var kind = reader.ReadByte();
        if (kind == NoTimeline)
        {
            return null;
        }

        var (firstDay, period) = (Day(), Enum.Parse<Period>(reader.ReadString()));
        if (kind == PlainTimeline)
        {
            return Plain(firstDay, period);
        }

        var workdays = reader.ReadList(() => (DayOfWeek)reader.ReadByte());
        return new(firstDay, period) { Calendar = new(workdays, reader.ReadList(() => new DateSpan(Day(), Day()))) };

        DateOnly Day() => DateOnly.FromDayNumber(reader.ReadInt32());
    }

    private static Timeline Plain(DateOnly firstDay, Period period) =>
        new(firstDay, period) { HasEqualMonths = period == Period.Month };
}
