using System.Runtime.ExceptionServices;
using Akka.Actor;
using ReleaseActors.Store;
using ReleaseModels;
using ReleaseModels.Numerics;
using ReleaseModels.Solving;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>A solved plan. The row is all NaN unless the outcome is ok.</summary>
internal sealed record SolvedPoint(PointSolver Solver, Basis Basis, PointOutcome Outcome, double[] Row);

/// <summary>Solves one plan as a study of one point, through the same actors, with no store.</summary>
internal static class SinglePoint
{
    /// <param name="bind">
    /// Reads and binds the plan, while the actor system starts. What it or the solver throws comes through.
    /// </param>
    /// <param name="warn">Hears only of a fault in the actor system itself.</param>
    public static async Task<SolvedPoint> SolveAsync(Func<PointSolver> bind, Action<string> warn)
    {
        void Log(Akka.Event.LogEvent entry) => warn(entry.ToString());
        var starting = Task.Run(() => Node.StartAsync(threads: 1, Log, overrides: null, akka => akka.WithPipeline()));
        try
        {
            var recording = new RecordingSolver(bind());
            var study = Study.OfOnePoint(recording);
            Block? block = null;
            var setup = new RunSetup(
                Recorder: ActorProps.Of(() => new BlockKeeper(kept => block = kept)),
                LocalWorker: sensitivity => ActorProps.Of(() => new Worker("local", study, 1, sensitivity)),
                Watcher: null,
                Clock: () => TimeSpan.Zero);
            await (await starting).StartRunAsync(setup);
            await setup.Ended.Task;
            recording.Failure?.Throw();
            var row = Array.ConvertAll(block!.Columns, column => column[0]);
            return new(recording.Solver, recording.Basis!, recording.Outcome, row);
        }
        finally
        {
            // Nothing is left to save, so the answer does not wait for this.
            _ = starting.ContinueWith(
                started => started.Result.Terminate(),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default);
        }
    }

    /// <summary>Stands in for the store.</summary>
    private sealed class BlockKeeper(Action<Block> keep) : UntypedActor
    {
        protected override void PreStart() => Context.Parent.Tell(new RecordOpened([new IndexRange(0, 1)]));

        protected override void OnReceive(object message)
        {
            if (message is PackedBlock block)
            {
                keep(block.Unpack());
                Context.Parent.Tell(new RecordClosed());
            }
        }
    }

    /// <summary>Keeps what a study's row has no room for: the fit, the whole outcome, and any exception.</summary>
    private sealed class RecordingSolver(PointSolver solver) : PointSolver
    {
        public PointSolver Solver => solver;

        public Basis? Basis { get; private set; }

        public PointOutcome Outcome { get; private set; }

        public ExceptionDispatchInfo? Failure { get; private set; }

        public override ImmutableArray<string> Columns => solver.Columns;

        public override ImmutableArray<Warning> Warnings => solver.Warnings;

        public override double? ValueOf(string key) => solver.ValueOf(key);

        public override Basis Refit(ReadOnlySpan<double> varied, ref RandomStream random) =>
            solver.Refit(varied, ref random);

        public override Basis Fit(ReadOnlySpan<double> varied)
        {
            Watch([], _ => Basis = solver.Fit([]));
            return Basis!;
        }

        public override PointOutcome Optimize(Basis basis, ReadOnlySpan<double> varied, Span<double> row)
        {
            Watch(row, results => Outcome = solver.Optimize(basis, [], results));
            return Outcome;
        }

        public override void AssessRisk(Basis basis, ReadOnlySpan<double> varied, Span<double> row) =>
            Watch(row, results => solver.AssessRisk(basis, [], results));

        private void Watch(Span<double> row, Action<Span<double>> stage)
        {
            try
            {
                stage(row);
            }
            catch (Exception failure)
            {
                Failure = ExceptionDispatchInfo.Capture(failure);
                throw;
            }
        }
    }
}
