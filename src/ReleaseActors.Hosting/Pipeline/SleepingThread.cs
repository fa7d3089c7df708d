using Akka.Configuration;
using Akka.Dispatch;

namespace ReleaseActors.Pipeline;

/// <summary>
/// An executor of one thread, which sleeps as soon as it has no work. Akka's own threads spin for a while first, on a
/// core that could be computing.
/// </summary>
internal sealed class SleepingThread : ExecutorService
{
    private readonly Queue<IRunnable> work = [];
    private bool isShutDown;

    public SleepingThread(string id)
        : base(id) => new Thread(Serve) { IsBackground = true, Name = id }.UnsafeStart();

    public override void Execute(IRunnable run)
    {
        lock (work)
        {
            work.Enqueue(isShutDown ? throw new RejectedExecutionException($"{Id} has shut down.") : run);
            Monitor.Pulse(work);
        }
    }

    public override void Shutdown()
    {
        lock (work)
        {
            isShutDown = true;
            Monitor.Pulse(work);
        }
    }

    private void Serve()
    {
        while (Next() is { } run)
        {
            run.Run();
        }
    }

    private IRunnable? Next()
    {
        lock (work)
        {
            while (work.Count == 0 && !isShutDown)
            {
                Monitor.Wait(work);
            }

            return work.TryDequeue(out var run) ? run : null;
        }
    }

    /// <summary>What <c>config/akka.hocon</c> names.</summary>
    internal sealed class Configurator(Config config, IDispatcherPrerequisites prerequisites)
        : ExecutorServiceConfigurator(config, prerequisites)
    {
        public override ExecutorService Produce(string id) => new SleepingThread(id);
    }
}
