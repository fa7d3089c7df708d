using ReleaseActors.Input.Text;
using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseActors.Input;

internal static class DataReader
{
    public static Reading Read(string path, Settings options, Func<Stream> openInput)
    {
        _ = new ReadOptions(options);
        using var text = new StreamReader(Source.Open(path, Limits.FileBytes, openInput));
        var lines = text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        double[] Column(int index) => [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[index]))];
        var sum = 0.0;
        FailureData data = lines[0] switch
        {
            "time" => new FailureTimes(Column(0)),
            "gap" => new FailureTimes([.. Column(0).Select(gap => sum += gap)]),
            "time,cumulative" => new FailureCounts(Column(0), [.. Column(1).Zip(Column(1).Prepend(0), (now, before) => (int)(now - before))]),
            _ => new FailureCounts(Column(0), [.. Column(1).Select(count => (int)count)], lines[0] == "time,count,effort" ? Column(2) : []),
        };
        return new Reading(new History(data), $"Read {lines.Length - 1} rows of {lines[0]}.", []);
    }
}
