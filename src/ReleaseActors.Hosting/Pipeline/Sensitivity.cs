using Akka.Actor;

namespace ReleaseActors.Pipeline;

/// <summary>What <see cref="Sensitivity"/> needs. It outlives the actor's restarts.</summary>
/// <param name="Recorder">The actor that keeps the blocks.</param>
/// <param name="LocalWorker">
/// Makes this process's own worker, given the coordinator. Null if others do all the work.
/// </param>
/// <param name="Watcher">Hears of workers and ranges.</param>
/// <param name="Clock">The time since the run began.</param>
internal sealed record RunSetup(
    Props Recorder, Func<IActorRef, Props>? LocalWorker, IStudyWatcher? Watcher, Func<TimeSpan> Clock)
{
    /// <summary>Ends when the recorder has closed, or fails with what stopped the study.</summary>
    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The coordinator: lends ranges to the workers that ask, and hands their blocks to the recorder.</summary>
internal sealed class Sensitivity(RunSetup setup) : UntypedActor
{
    /// <summary>A recorder or worker that crashes more often than this will not get better.</summary>
    private const int MostRestarts = 3;

    /// <summary>With any number of workers, lending pauses while more blocks than this wait for the store.</summary>
    private const int MostUnrecorded = 128;

    /// <summary>
    /// A remote worker speaks every second, so this much silence means that it is dead, paused or cut off.
    /// </summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    /// <summary>
    /// Once nothing is free, an idle worker repeats a range that has been out this long, so that a slow one cannot hold
    /// up the end.
    /// </summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(1.5);

    private readonly Dictionary<IActorRef, Borrower> borrowers = [];
    private Ledger ledger = Ledger.Of([]);
    private IActorRef recorder = ActorRefs.Nobody;
    private IActorRef localWorker = ActorRefs.Nobody;
    private int unrecorded, restarts;
    private bool ending;
    private Exception? cause;

    protected override void PreStart()
    {
        recorder = Context.ActorOf(setup.Recorder, "recorder");
        localWorker = setup.LocalWorker is { } worker ? Context.ActorOf(worker(Self), "worker") : ActorRefs.Nobody;
    }

    // A child that starts again says so: the recorder with what is missing, the worker with empty hands. A full disk is
    // not a crash, and would only fill again.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(failure =>
    {
        var isLasting = failure is IOException or ReleaseModels.BadInputException or ActorInitializationException;
        if (!isLasting && ++restarts <= MostRestarts)
        {
            return Directive.Restart;
        }

        // The store is about to be closed, so the run ends only once the recorder has stopped.
        cause ??= failure is ActorInitializationException { InnerException: { } inner } ? inner : failure;
        ending = true;
        localWorker.Tell(new Interrupt());
        Context.Stop(Context.Watch(recorder));
        return Directive.Stop;
    }, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        var now = setup.Clock();
        switch (message)
        {
            case RecordOpened opened:
                (ledger, unrecorded) = (Ledger.Of(opened.Missing, ledger.NextLease), 0);
                break;
            case WorkWanted wanted:
                Welcome(wanted, now);
                break;
            case RangeSolved solved when borrowers.TryGetValue(Sender, out var borrower):
                borrowers[Sender] = ledger.LoanOf(solved.Lease) is { } loan
                    ? borrower.After(solved, loan.Since, now)
                    : borrower with { Heard = now };
                Accept(solved, borrower);
                break;
            case BlockRecorded:
                unrecorded--;
                break;
            case WorkerLeft when borrowers.TryGetValue(Sender, out var borrower):
                Dismiss(borrower, "it left");
                break;
            case Terminated when cause is not null:
                setup.Ended.TrySetException(cause);
                break;
            case Tick:
                recorder.Tell(message);
                DismissAll(borrower => borrower.IsRemote && now - borrower.Heard > LongestSilence, "it fell silent");
                break;
            case Interrupt or RecordClosed:
                End(message);
                break;
        }

        LendAll(now);
    }

    private void End(object message)
    {
        ending = true;
        localWorker.Tell(new Interrupt());
        if (message is Interrupt)
        {
            recorder.Tell(message);
        }
        else
        {
            setup.Ended.TrySetResult();
        }
    }

    private void Welcome(WorkWanted wanted, TimeSpan now)
    {
        if (!borrowers.TryGetValue(Sender, out var borrower))
        {
            DismissAll(old => old.Name == wanted.Worker, "it started again");
            borrowers[Sender] = new(wanted.Worker, Sender, wanted.Threads, now);
            setup.Watcher?.WorkerJoined(wanted.Worker, wanted.Threads);
            return;
        }

        // An order may still be on its way to a remote worker, and the worker's word may have queued behind its blocks.
        borrowers[Sender] = borrower with { Heard = now };
        bool HasHadTime(Loan loan) => !borrower.IsRemote || now - loan.Since > LongestSilence;
        bool IsLost(Loan loan) => loan.Worker == borrower.Name && !wanted.Held.Contains(loan.Lease) && HasHadTime(loan);
        Recall(IsLost, $"{borrower.Name} does not have them");
    }

    private void Accept(RangeSolved solved, Borrower borrower)
    {
        ledger = ledger.Return(solved.Lease, solved.Block.Range, out var wanted);
        if (wanted)
        {
            unrecorded++;
            recorder.Tell(solved.Block);
            setup.Watcher?.RangeReturned(borrower.Name, solved.Block.Range.Count);
        }
    }

    private void DismissAll(Func<Borrower, bool> isGone, string why)
    {
        foreach (var borrower in borrowers.Values.Where(isGone).ToList())
        {
            Dismiss(borrower, why);
        }
    }

    private void Dismiss(Borrower borrower, string why)
    {
        borrowers.Remove(borrower.Actor);
        if (!ending)
        {
            setup.Watcher?.WorkerLost(borrower.Name, why);
            Recall(loan => loan.Worker == borrower.Name, $"{borrower.Name} was lost");
        }
    }

    private void Recall(Predicate<Loan> isLost, string why)
    {
        ledger = ledger.Recall(isLost, out var freed);
        Array.ForEach(freed, range => setup.Watcher?.RangeLentAgain(range, why));
    }

    private void LendAll(TimeSpan now)
    {
        var room = borrowers.Values.Sum(borrower => borrower.Room);
        if (ending || unrecorded > Math.Min(room, MostUnrecorded) || ledger.Loans.Length >= room)
        {
            return;
        }

        var held = ledger.Loans.CountBy(loan => loan.Worker).ToDictionary();
        foreach (var borrower in borrowers.Values)
        {
            var loans = held.GetValueOrDefault(borrower.Name);
            while (loans < borrower.Room && Lend(borrower, loans, room, now) is { } lent)
            {
                loans++;
                ledger = lent;
                borrower.Actor.Tell(new SolveRange(lent.Loans[^1].Lease, lent.Loans[^1].Range));
            }
        }
    }

    private Ledger? Lend(Borrower borrower, int loans, int room, TimeSpan now)
    {
        // Ranges shrink toward the end, so that all threads finish together.
        var share = 1 + (ledger.Free.Sum(range => range.Count) / room);
        if (ledger.Lend(borrower.Name, Math.Min(borrower.Size, share), now) is { } fresh)
        {
            return fresh;
        }

        var again = loans < borrower.Threads ? ledger.LendAgain(borrower.Name, Patience, now) : null;
        if (again is not null)
        {
            setup.Watcher?.RangeLentAgain(again.Loans[^1].Range, "their worker is slow");
        }

        return again;
    }
}
