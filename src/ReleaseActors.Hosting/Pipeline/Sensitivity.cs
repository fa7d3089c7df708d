using System.Runtime.ExceptionServices;
using Akka.Actor;
using ReleaseModels;

namespace ReleaseActors.Pipeline;

/// <summary>
/// One run's coordinator: leases ranges to the workers that ask, and gives their blocks to the recorder.
/// </summary>
internal sealed class Sensitivity(RunSetup setup) : UntypedActor
{
    /// <summary>A recorder or worker that crashes more often than this within the window will not get better.</summary>
    private const int MostRestarts = 3;

    /// <summary>With any number of workers, leasing pauses while more blocks than this wait for the store.</summary>
    private const int MostUnrecorded = 128;

    private static readonly TimeSpan RestartWindow = TimeSpan.FromMinutes(10);

    /// <summary>An order that a remote worker still lacks after this long was lost on the way.</summary>
    public static readonly TimeSpan LongestDelivery = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Once nothing is free, an idle worker repeats a range that has been out this long, so that a slow one cannot hold
    /// up the end.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    private readonly Dictionary<IActorRef, RegisteredWorker> workers = [];
    private LeaseLedger ledger = LeaseLedger.Of([]);
    private IActorRef recorder = ActorRefs.Nobody;
    private IActorRef localWorker = ActorRefs.Nobody;
    private int unrecorded;
    private bool ending;
    private Exception? lastCrash;

    protected override void PreStart()
    {
        recorder = Context.Watch(Context.ActorOf(setup.Recorder, "recorder"));
        if (setup.LocalWorker is { } worker)
        {
            localWorker = Context.Watch(Context.ActorOf(worker(Self), "worker"));
        }
    }

    // A child that starts again says so: the recorder with what is missing, the worker with empty hands. A full disk is
    // not a crash, and would only fill again.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(
        MostRestarts,
        (int)RestartWindow.TotalMilliseconds,
        failure => (lastCrash = failure)
            is IOException or BadInputException or ActorInitializationException or RangeFailedException
            ? Directive.Stop
            : Directive.Restart,
        loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        var now = setup.Clock();
        switch (message)
        {
            case RecordOpened opened:
                (ledger, unrecorded) = (LeaseLedger.Of(opened.Missing, ledger.NextNumber), 0);
                break;
            case WorkWanted wanted:
                Register(wanted, now);
                break;
            case RangeSolved solved when workers.TryGetValue(Sender, out var worker):
                Accept(solved, worker, now);
                break;
            case BlockRecorded:
                unrecorded--;
                break;
            case WorkerLost lost:
                Dismiss(lost.Worker, lost.Why);
                break;
            case Terminated child when !ending || child.ActorRef.Equals(recorder):
                ExceptionDispatchInfo.Throw(lastCrash ?? new ActorKilledException($"{child.ActorRef} has stopped."));
                break;
            case Tick:
                recorder.Tell(message);
                break;
            case Interrupt:
                StopLeasing();
                recorder.Tell(message);
                break;
            case RecordClosed:
                StopLeasing();
                setup.Ended.TrySetResult();
                Context.Stop(Self);
                break;
        }

        LeaseToAll(now);
    }

    private void StopLeasing()
    {
        ending = true;
        localWorker.Tell(new Interrupt());
    }

    private void Register(WorkWanted wanted, TimeSpan now)
    {
        if (!workers.TryGetValue(Sender, out var worker))
        {
            Dismiss(wanted.Worker, "it started again");
            workers[Sender] = new(wanted.Worker, Sender, wanted.Threads);
            setup.Watcher?.WorkerJoined(wanted.Worker, wanted.Threads);
            return;
        }

        bool HasHadTime(Lease lease) => !worker.IsRemote || now - lease.Since > LongestDelivery;
        bool IsLost(Lease lease) => lease.Worker == worker.Name && !wanted.Held.Contains(lease.Number);
        Revoke(lease => IsLost(lease) && HasHadTime(lease), $"{worker.Name} does not have them");
    }

    private void Accept(RangeSolved solved, RegisteredWorker worker, TimeSpan now)
    {
        if (ledger.Find(solved.Lease) is { } lease)
        {
            workers[worker.Actor] = worker.After(solved, lease.Since, now);
        }

        ledger = ledger.Return(solved.Lease, solved.Block.Range, out var wanted);
        if (wanted)
        {
            unrecorded++;
            recorder.Tell(solved.Block);
            setup.Watcher?.RangeReturned(worker.Name, solved.Block.Range.Count);
        }
    }

    private void Dismiss(string name, string why)
    {
        if (!ending && workers.Values.FirstOrDefault(worker => worker.Name == name) is { } gone)
        {
            workers.Remove(gone.Actor);
            setup.Watcher?.WorkerLost(name, why);
            Revoke(lease => lease.Worker == name, $"{name} was lost");
        }
    }

    private void Revoke(Predicate<Lease> isLost, string why)
    {
        ledger = ledger.Revoke(isLost, out var freed);
        Array.ForEach(freed, range => setup.Watcher?.RangeLeasedAgain(range, why));
    }

    private void LeaseToAll(TimeSpan now)
    {
        var capacity = workers.Values.Sum(worker => worker.Capacity);
        if (ending || unrecorded > Math.Min(capacity, MostUnrecorded) || ledger.Leases.Length >= capacity)
        {
            return;
        }

        var heldBy = ledger.Leases.CountBy(lease => lease.Worker).ToDictionary();
        foreach (var worker in workers.Values)
        {
            var held = heldBy.GetValueOrDefault(worker.Name);
            while (held < worker.Capacity && Grant(worker, held, capacity, now) is { } granted)
            {
                held++;
                ledger = granted;
                worker.Actor.Tell(new SolveRange(granted.Leases[^1].Number, granted.Leases[^1].Range));
            }
        }
    }

    private LeaseLedger? Grant(RegisteredWorker worker, int held, int capacity, TimeSpan now)
    {
        // Ranges shrink toward the end, so that all threads finish together.
        var share = 1 + (ledger.Free.Sum(range => range.Count) / capacity);
        if (ledger.Grant(worker.Name, Math.Min(worker.Size, share), now) is { } fresh)
        {
            return fresh;
        }

        var again = held < worker.Threads ? ledger.GrantAgain(worker.Name, Patience, now) : null;
        if (again is not null)
        {
            setup.Watcher?.RangeLeasedAgain(again.Leases[^1].Range, "their worker is slow");
        }

        return again;
    }
}
