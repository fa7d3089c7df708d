using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using ReleaseActors.Logging;
using ReleaseActors.Terminals;
using ReleaseActors.Tests.Support;
using ReleaseModels;

namespace ReleaseActors.Tests.Logging;

public class LogServerTests
{
    private static readonly Terminal Nowhere = new(TextWriter.Null, TextWriter.Null, () => Stream.Null);

    private readonly Channel<(string Head, string Body)> requests = Channel.CreateUnbounded<(string, string)>();

    /// <summary>
    /// The path, headers and fields are those of "Ingestion with HTTP" in Seq's documentation for 2022.1, whose path
    /// Seq's own sink still uses.
    /// </summary>
    [Fact]
    public async Task Seq_is_sent_what_its_ingestion_API_documents()
    {
        await using var seq = await ServeAsync(201);
        var targets = new LogTargets(Seq: seq.Urls.Single(), SeqApiKey: "secret\r\n");
        await using var log = new StudyLog(Nowhere, targets, "node-1") { Study = new("nightly", "0a", "/nightly") };
        log.WorkerLost("{w}", "it left");

        var (head, body) = await NextRequestAsync();
        var entry = JsonElement.Parse(body.Split('\n')[0]);
        Assert.Equal("POST /api/events/raw application/vnd.serilog.clef secret", head);
        Assert.True(entry.GetProperty("@t").TryGetDateTimeOffset(out _));
        Assert.Equal(
            ["Worker {Worker:l} was lost: {Reason:l}", "Warning", "{w}", "nightly", "node-1"],
            new[] { "@mt", "@l", "Worker", "Study", "Node" }.Select(name => entry.GetProperty(name).GetString()));
    }

    [Fact]
    public async Task An_OpenTelemetry_endpoint_is_sent_protobuf_with_its_key_and_the_nodes_name()
    {
        await using var server = await ServeAsync(200);
        var target = TargetOf(null, $"ENDPOINT={server.Urls.Single()}/base/", "HEADERS=X-Seq-ApiKey=a%20b");
        await using var log =
            new StudyLog(Nowhere, new(Otlp: target), "node-1") { Study = new("nightly", "0a", "/nightly") };
        log.WorkerLost("w", "it left");

        var (head, body) = await NextRequestAsync();
        Assert.Equal("POST /base/v1/logs application/x-protobuf a b", head);
        Assert.All(["Worker w was lost: it left", "release-actors", "node-1"], text => Assert.Contains(text, body));
    }

    [Theory]
    [InlineData("http://a:4318", "ENDPOINT=http://b:4317", "http://a:4318/v1/logs", false)]
    [InlineData("http://a:4318/v1/logs", "TIMEOUT=500", "http://a:4318/v1/logs", false)]
    [InlineData("http://a:4317", "PROTOCOL=", "http://a:4317/", true)]
    [InlineData("http://a:4317", "PROTOCOL=http/protobuf", "http://a:4317/v1/logs", false)]
    [InlineData("https://a", "LOGS_PROTOCOL=grpc", "https://a/", true)]
    [InlineData(null, "LOGS_ENDPOINT=http://a/own", "http://a/own", false)]
    public void The_option_and_the_standard_variables_give_the_address(
        string? option, string variable, string url, bool isGrpc)
    {
        var target = TargetOf(option, variable)!;
        Assert.Equal((url, isGrpc), (target.Url.AbsoluteUri, target.IsGrpc));
    }

    [Theory]
    [InlineData("ENDPOINT=localhost:4317")]
    [InlineData("PROTOCOL=udp")]
    [InlineData("HEADERS=secret")]
    [InlineData("HEADERS=a b=secret")]
    [InlineData("TIMEOUT=5s")]
    public void A_bad_variable_is_named_and_a_key_is_not_shown(string variable)
    {
        var refusal = Assert.Throws<BadInputException>(() => TargetOf(null, "ENDPOINT=http://a", variable));
        Assert.StartsWith("OTEL_EXPORTER_OTLP_" + variable.Split('=')[0], refusal.Where);
        Assert.DoesNotContain("secret", refusal.Where + refusal.Why);
    }

    [Theory]
    [InlineData(true, 401, "answers 401 (Unauthorized). Give the right key in RELEASE_ACTORS_SEQ_API_KEY")]
    [InlineData(false, 401, "answers 401 (Unauthorized). Give the right key in OTEL_EXPORTER_OTLP_HEADERS")]
    [InlineData(false, 404, "answers 404 (NotFound). Check the address")]
    [InlineData(false, 429, "answers 429 (TooManyRequests). It limits what it takes")]
    [InlineData(true, 503, "It is busy or failing")]
    public async Task A_server_that_keeps_refusing_gets_one_warning(bool isSeq, int status, string expected)
    {
        await using var server = await ServeAsync(status);
        var url = server.Urls.Single();
        var log = new StudyLog(Nowhere, isSeq ? new(Seq: url) : new(Otlp: TargetOf(url)), "node");
        await using (log)
        {
            log.Left("it is complete");
            await NextRequestAsync();
            await NextRequestAsync();
        }

        Assert.Contains(expected, Assert.Single(log.Recent, entry => entry.IsTrouble).Text);
    }

    /// <summary>
    /// The bytes are those of <c>partial_success { rejected_log_records: 3 }</c>, or of a mere warning.
    /// </summary>
    [Theory]
    [InlineData("application/x-protobuf", "\n\u0002\b\u0003", true)]
    [InlineData("application/x-protobuf", "\n\u0003\u0012\u0001!", false)]
    [InlineData("application/json", """{"partialSuccess":{"rejectedLogRecords":"3"}}""", true)]
    [InlineData("application/json", "[]", false)]
    public async Task Records_that_an_endpoint_rejects_are_not_counted_as_delivered(
        string type, string reply, bool warns)
    {
        await using var server = await ServeAsync(200, type, System.Text.Encoding.Latin1.GetBytes(reply));
        var log = new StudyLog(Nowhere, new(Otlp: TargetOf(server.Urls.Single())), "node");
        await using (log)
        {
            // The sink sends its second batch only once the first has been answered.
            for (var batch = 0; batch < 2; batch++)
            {
                log.Left("it is complete");
                await NextRequestAsync();
            }
        }

        Assert.Equal(warns, log.Recent.Any(entry => entry.Text.Contains("it has rejected 3 of them")));
    }

    [Fact]
    public async Task A_bare_token_is_sent_as_it_was_given()
    {
        await using var server = await ServeAsync(200);
        var target = TargetOf(server.Urls.Single(), "HEADERS=Authorization=a/b==\n");
        await using var log = new StudyLog(Nowhere, new(Otlp: target), "node");
        log.Left("it is complete");
        Assert.EndsWith(" a/b==", (await NextRequestAsync()).Head);
    }

    [Theory]
    [InlineData("console", false)]
    [InlineData("none", false)]
    [InlineData("console, OTLP", true)]
    [InlineData("", true)]
    public void The_standard_variables_send_only_if_the_exporters_include_otlp(string exporters, bool sends)
    {
        string? Variable(string name) =>
            name switch { "OTEL_LOGS_EXPORTER" => exporters, "OTEL_EXPORTER_OTLP_ENDPOINT" => "http://a", _ => null };
        Assert.Equal(sends, OtlpTarget.Of(null, Variable) is not null);
    }

    [Theory]
    [InlineData("--seq", "htp://ann:secret@logs", "htp://…@logs")]
    [InlineData("--seq", "ann:sec/ret@logs:5341", "…@logs:5341")]
    [InlineData("--otlp", "logs/v1?key=secret", "logs/v1?…")]
    [InlineData("--otlp", "logs/secret0123456789abcdef/v1", "logs/…/v1")]
    [InlineData("--key", "-----BEGIN PRIVATE KEY-----\nsecret", "a key itself")]
    public async Task A_secret_in_a_bad_option_is_not_printed(string option, string value, string shown)
    {
        using var scratch = new Scratch();
        var plan = scratch.Write("plan.toml", StudyPlans.Sobol);
        var run = await Tool.RunAsync("study", "run", plan, "--out", scratch.PathOf("study"), $"{option}={value}");
        Assert.Equal((2, true), (run.Exit, run.Error.Contains(shown)));
        Assert.DoesNotMatch("sec.?ret", run.Error);
    }

    [Theory]
    [InlineData("--seq", true)]
    [InlineData("--otlp", true)]
    [InlineData("--otlp", false)]
    public async Task A_study_ends_with_one_warning_if_its_server_is_silent_or_down(string option, bool listens)
    {
        using var scratch = new Scratch();
        using var server = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        server.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        if (listens)
        {
            server.Listen();
        }

        var (plan, url) = (scratch.Write("plan.toml", StudyPlans.Sobol), $"http://{server.LocalEndPoint}");
        var run = await Tool.RunAsync("study", "run", plan, "--out", scratch.PathOf("study"), option, url);
        Assert.Equal(0, run.Exit);
        Assert.Single(run.Error.Split('\n'), line => line.Contains($"Events are not reaching {url}"));
    }

    private static OtlpTarget? TargetOf(string? option, params string[] variables)
    {
        var pairs = variables.Select(text => $"OTEL_EXPORTER_OTLP_{text}".Split('=', 2));
        return OtlpTarget.Of(option, name => pairs.LastOrDefault(pair => pair[0] == name)?[1]);
    }

    private Task<(string Head, string Body)> NextRequestAsync() =>
        requests.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(2));

    private async Task<WebApplication> ServeAsync(int status, string? type = null, byte[]? reply = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, 0));
        var server = builder.Build();
        server.Run(async http =>
        {
            var request = http.Request;
            var (sent, headers) = (request.ContentType!.Split(';')[0], request.Headers);
            var key = $"{headers["X-Seq-ApiKey"]}{headers.Authorization}";
            var body = await new StreamReader(request.Body).ReadToEndAsync();
            requests.Writer.TryWrite(($"{request.Method} {request.Path} {sent} {key}", body));
            (http.Response.StatusCode, http.Response.ContentType) = (status, type);
            await http.Response.Body.WriteAsync(reply ?? []);
        });
        await server.StartAsync();
        return server;
    }
}
