using System.Net;
using System.Net.Sockets;
using System.Text;
using ReleaseActors.Cluster;
using ReleaseActors.Tests.Support;

namespace ReleaseActors.Tests.Cluster;

[Collection("real processes")]
public sealed class ClusterTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly List<NodeProcess> nodes = [];
    private string address = "127.0.0.1:0", plan = StudyPlans.Endless;

    public ClusterTests() => ClusterKey.Create(Key);

    private string Key => scratch.PathOf("cluster.key");

    private string Folder => scratch.PathOf("study");

    public void Dispose()
    {
        nodes.ForEach(node => node.Dispose());
        scratch.Dispose();
    }

    [Fact]
    public async Task A_killed_workers_ranges_go_to_one_that_joins_late()
    {
        var (coordinator, worker) = await StartWorkAsync();
        worker.Kill();
        StartWorker();
        await AssertMakesGoodItsLossAsync(coordinator);
    }

    [UnixFact]
    public async Task A_worker_that_is_paused_until_it_is_given_up_joins_again_when_it_wakes()
    {
        var (coordinator, worker) = await StartWorkAsync();
        worker.Signal("STOP");
        await coordinator.EventAsync("worker-lost");
        worker.Signal("CONT");
        await AssertMakesGoodItsLossAsync(coordinator);
    }

    [Fact]
    public async Task A_killed_coordinator_resumes_and_its_worker_comes_back()
    {
        var (coordinator, _) = await StartWorkAsync();
        coordinator.Kill();
        var done = NodeProcess.DoneIn(Folder);
        var resumed = await StartCoordinatorAsync("--key", Key);
        Assert.Equal(done, (await resumed.EventAsync("started")).GetProperty("Resumed").GetInt64());
        await AssertGoesOnAsync(resumed, past: done);
    }

    [Fact]
    public async Task A_wrong_key_and_no_key_are_told_so_and_get_no_work()
    {
        var coordinator = await StartCoordinatorAsync("--key", Key);
        ClusterKey.Create(scratch.PathOf("other.key"));
        var wrong = await Start("worker", "--join", address, "--key", scratch.PathOf("other.key")).ExitAsync();
        var none = await Start("worker", "--join", address).ExitAsync();
        Assert.Equal((2, 2), (wrong.Exit, none.Exit));
        Assert.Contains("has another key", wrong.Error);
        Assert.Contains("takes only workers with its key", none.Error);
        Assert.Empty(coordinator.Events("worker-joined"));
        Assert.Equal(0, NodeProcess.DoneIn(Folder));
    }

    [Fact]
    public async Task The_coordinator_itself_answers_only_its_own_key()
    {
        await StartCoordinatorAsync("--key", Key);
        ClusterKey.Create(scratch.PathOf("other.key"));
        using ClusterKey own = ClusterKey.Load(Key), other = ClusterKey.Load(scratch.PathOf("other.key"));
        var door = NodeAddress.Parse("--join", address, anyPort: false);

        // These callers accept the coordinator's certificate, so only its own check can stop them.
        await Assert.ThrowsAnyAsync<IOException>(() => KeyProbe.AskAsync(door, other, own.Matches, default));
        await Assert.ThrowsAnyAsync<IOException>(() => KeyProbe.AskAsync(door, null, own.Matches, default));
        Assert.Equal(door, (await KeyProbe.AskAsync(door, own, own.Matches, default)).Name);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_health_check_of_the_port_is_not_logged_as_an_error_whatever_it_says(bool hasKey)
    {
        string[] key = hasKey ? ["--key", Key] : [];
        var coordinator = await StartCoordinatorAsync(key);
        string[] greetings =
            ["", "GET /health HTTP/1.1\r\n\r\n", "\u0016\u0003\u0001\0\u0002ab", "\u0002\0\0\0ab", "\r\n"];
        foreach (var (greeting, resets) in greetings.SelectMany(text => new[] { (text, false), (text, true) }))
        {
            using var probe = new Socket(SocketType.Stream, ProtocolType.Tcp) { LingerState = new(resets, 0) };
            await probe.ConnectAsync(IPEndPoint.Parse(address));
            await probe.SendAsync(Encoding.Latin1.GetBytes(greeting));
        }

        Start(["worker", "--join", address, "--threads", "1", .. key]);
        await coordinator.EventAsync("worker-joined");
        Assert.Empty(coordinator.Events("akka"));
    }

    [Fact]
    public async Task The_key_probe_is_answered_even_if_its_first_words_are_dropped()
    {
        await StartCoordinatorAsync();
        using var relay = new TcpListener(IPAddress.Loopback, 0);
        relay.Start();
        var door = NodeAddress.Parse("--join", $"{relay.LocalEndpoint}", anyPort: false);
        var asking = KeyProbe.AskAsync(door, key: null, trust: null, default);

        using TcpClient probe = await relay.AcceptTcpClientAsync(), coordinator = new();
        await coordinator.ConnectAsync(IPEndPoint.Parse(address));
        var length = new byte[sizeof(int)];
        await probe.GetStream().ReadExactlyAsync(length);
        await probe.GetStream().ReadExactlyAsync(new byte[BitConverter.ToInt32(length)]);
        _ = probe.GetStream().CopyToAsync(coordinator.GetStream());
        _ = coordinator.GetStream().CopyToAsync(probe.GetStream());
        Assert.Equal(address, (await asking).Name.ToString());
    }

    [UnixFact]
    public async Task A_coordinator_that_is_slow_to_answer_is_waited_for_and_its_key_is_not_doubted()
    {
        var coordinator = await StartCoordinatorAsync("--key", Key);
        coordinator.Signal("STOP");
        var worker = StartWorker();
        var reminder = await worker.EventAsync("waiting");
        coordinator.Signal("CONT");
        Assert.Equal("no answer yet", reminder.GetProperty("Reason").GetString());
        Assert.InRange(reminder.GetProperty("Seconds").GetDouble(), 10, double.MaxValue);
        await worker.EventAsync("joined");
    }

    [Fact]
    public async Task A_worker_with_a_key_is_told_that_the_coordinator_has_none()
    {
        await StartCoordinatorAsync();
        var refused = await Tool.RunAsync("worker", "--join", address, "--key", Key);
        Assert.Equal(2, refused.Exit);
        Assert.Contains("the coordinator there has no key", refused.Error);
    }

    [Fact]
    public async Task A_worker_gives_up_at_its_limit_on_a_coordinator_that_never_answers()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var run = await Tool.RunAsync("worker", "--join", $"{silent.LocalEndpoint}", "--wait", "0.2");
        Assert.Equal(1, run.Exit);
        Assert.Contains("within 0.2 s (no answer yet)", run.Error);
        Assert.Equal(2, (await Tool.RunAsync("worker", "--join", $"{silent.LocalEndpoint}", "--wait", "soon")).Exit);
    }

    [Fact]
    public async Task On_loopback_a_worker_needs_no_key_and_may_use_another_name_and_the_environment()
    {
        plan = StudyPlans.Slow;
        var coordinator = await StartCoordinatorAsync();
        var start = Tool.AsProcess("worker");
        start.Environment["RELEASE_ACTORS_JOIN"] = address.Replace("127.0.0.1", "localhost");
        start.Environment["RELEASE_ACTORS_THREADS"] = "3";
        nodes.Add(new(start));
        Assert.Equal((0, 0), ((await coordinator.ExitAsync()).Exit, (await nodes[^1].ExitAsync()).Exit));
        Assert.Equal(await StudyPlans.SlowExport.Value, await StudyPlans.ExportAsync(scratch));
        Assert.Equal(3, coordinator.Events("worker-joined")[0].GetProperty("Threads").GetInt32());
    }

    [UnixFact]
    public async Task A_key_is_for_its_owner_alone_and_is_never_overwritten()
    {
        var before = await File.ReadAllTextAsync(Key);
        Assert.False(ClusterKey.IsOpenToOthers(Key));
        Assert.Equal(2, (await Tool.RunAsync("cluster-key", Key)).Exit);
        Assert.Equal(0, (await Tool.RunAsync("cluster-key", Key, "--keep")).Exit);
        Assert.Equal(before, await File.ReadAllTextAsync(Key));
    }

    private NodeProcess Start(params string[] args)
    {
        nodes.Add(new(args));
        return nodes[^1];
    }

    private NodeProcess StartWorker() => Start("worker", "--join", address, "--key", Key, "--threads", "1");

    private async Task<NodeProcess> StartCoordinatorAsync(params string[] options)
    {
        string[] run = ["study", "run", scratch.Write("plan.toml", plan), "--out", Folder, "--json"];
        var coordinator = Start([.. run, "--threads", "0", "--listen", address, .. options]);
        address = (await coordinator.EventAsync("listening")).GetProperty("Address").GetString()!;
        return coordinator;
    }

    private async Task<(NodeProcess Coordinator, NodeProcess Worker)> StartWorkAsync()
    {
        var (coordinator, worker) = (await StartCoordinatorAsync("--key", Key), StartWorker());
        await worker.UntilAsync(() => NodeProcess.DoneIn(Folder) > 0);
        return (coordinator, worker);
    }

    private async Task AssertMakesGoodItsLossAsync(NodeProcess coordinator)
    {
        await coordinator.EventAsync("range-lent-again");
        await AssertGoesOnAsync(coordinator, coordinator.Events("range-lent-again")[^1].GetProperty("Last").GetInt64());
    }

    private async Task AssertGoesOnAsync(NodeProcess coordinator, long past)
    {
        await coordinator.UntilAsync(() => NodeProcess.UnbrokenIn(Folder) > past);
        nodes.ForEach(node => node.Kill());
        await StudyPlans.AssertLikeALocalRunAsync(scratch);
    }
}
