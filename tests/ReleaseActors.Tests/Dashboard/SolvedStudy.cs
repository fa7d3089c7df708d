using System.Text.Json;
using ReleaseActors.Dashboard;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using ReleaseActors.Tests.Support;
using ReleaseModels.Studies;
using ReleaseModels.Studies.Summaries;

namespace ReleaseActors.Tests.Dashboard;

/// <summary>A study solved with no actors, and a snapshot of it that a test can change at will.</summary>
internal sealed record SolvedStudy(StudyDefinition Definition, StudySnapshot Snapshot)
{
    public static SolvedStudy Sobol { get; } = Of(StudyPlans.Sobol);

    public static SolvedStudy Of(string plan)
    {
        var (definition, study) = StudyPlans.Define(plan);
        var summariser = new Summariser(definition);
        summariser.Add(Batch.Solve(study, new(0, study.Design.Count)));
        var status = StudyStatus.Of(StudyState.Complete, summariser.Total, summariser.Points, 0, summariser.Summary());
        var worker = new WorkerSnapshot("local", 1, true, summariser.Total, 0);
        return new(definition, new("study", status, TimeSpan.FromSeconds(2), 0, null, [worker], []));
    }

    public static JsonElement Parse(byte[] frame) => JsonElement.Parse(frame.AsSpan("data: ".Length));

    public JsonElement Frame() => Parse(new Frames(Definition).Next(Snapshot, isLast: true));

    /// <summary>The same summary, in a study of <paramref name="total"/> points that has only begun.</summary>
    public StudySnapshot Running(long total = 1_000_000) => Snapshot with
    {
        Status = Snapshot.Status with { State = StudyState.Running, Total = total },
        Rate = 100,
        TimeLeft = TimeSpan.FromSeconds(150),
    };

    /// <summary>
    /// A running study with <paramref name="count"/> each of keys, workers, events and warnings, whose names all start
    /// with <paramref name="text"/>.
    /// </summary>
    public StudySnapshot Crowded(int count, string text)
    {
        var (running, numbers) = (Running(), Enumerable.Range(1000, count).ToList());
        string Name(int number) => $"{text}{number}";
        WorkerSnapshot Worker(int number) => new(Name(number), 4, number != 1001, 5000, 20 + (number % 7));
        StudyEvent Event(int number) => new(number, DateTimeOffset.UnixEpoch, "worker-lost", true, Name(number));
        var indices = numbers.Select(number => new SobolIndex(Name(number), new(0.3, 0.2, 0.4), new(0.5, 0.4, 0.6)));
        var summary = running.Status.Summary with
        {
            Outputs = [.. running.Status.Summary.Outputs.Select(output => output with { Sobol = [.. indices] })],
            Warnings = [.. numbers.Select(number => new ReleaseModels.Warning("code", $"{text}{number}"))],
        };
        return running with
        {
            Name = text,
            Status = running.Status with { Summary = summary },
            Workers = [.. numbers.Select(Worker)],
            Events = [.. numbers.Select(Event)],
        };
    }
}
