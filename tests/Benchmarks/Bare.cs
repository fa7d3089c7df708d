using ReleaseActors.Input;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace Benchmarks;

/// <summary>A study's points through the same core function, with no actors, store or summary.</summary>
internal static class Bare
{
    private const int Range = 2048;

    public static void Solve(string plan, int threads)
    {
        var loaded = PlanFile.Load(plan, [], () => Stream.Null);
        var study = new StudyBinder(Solvers.Bind).Define(loaded.Settings, loaded.Reading?.History, []).Study;
        var count = study.Design.Count;
        Parallel.For(0, (count + Range - 1) / Range, new ParallelOptions { MaxDegreeOfParallelism = threads }, i =>
            BlockBuilder.Recycle(Batch.Solve(study, new(i * Range, Math.Min(count, (i + 1) * Range)))));
    }
}
