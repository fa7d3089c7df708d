using System.Net;
using System.Net.Http.Headers;
using static System.Net.HttpStatusCode;

namespace ReleaseActors.Logging;

/// <summary>
/// Watches a sink's requests to a log server, since the sinks themselves fail in silence. It complains once.
/// </summary>
/// <param name="server">Where the requests go.</param>
/// <param name="keyVariable">The variable that holds the server's key.</param>
/// <param name="timeout">How long a request may take.</param>
/// <param name="complain">Hears the server's address, and what is wrong and what to do.</param>
internal sealed class DeliveryWatch(Uri server, string keyVariable, TimeSpan? timeout, Action<string, string> complain)
    : DelegatingHandler(new SocketsHttpHandler())
{
    private const string Silent = "it has not answered. See that it is running and can be reached";
    private const string GrpcOk = "0", GrpcDenied = "7", GrpcExhausted = "8";
    private const string GrpcUnavailable = "14", GrpcUnauthenticated = "16";
    private const int LongestReply = 1 << 20;

    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    private int complaints;
    private volatile bool isTaking;

    /// <summary>Sent as they are. A sink would parse those that it knows, and put a key in its complaint.</summary>
    public ImmutableArray<KeyValuePair<string, string>> Headers { get; init; } = [];

    /// <summary>Whether the server took the latest events that it answered for.</summary>
    public bool IsTaking => isTaking;

    public bool HasComplained => complaints > 0;

    /// <summary>The process is ending, and events are still on their way.</summary>
    public void GiveUp() => Complain(Silent);

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request, CancellationToken cancellationToken)
    {
        foreach (var (name, value) in Headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(timeout ?? Timeout.InfiniteTimeSpan);
        await using var silence = new Timer(_ => Complain(Silent), null, LongestSilence, Timeout.InfiniteTimeSpan);
        try
        {
            var response = await base.SendAsync(request, limit.Token);
            Note(await FaultOfAsync(response, limit.Token));
            return response;
        }
        catch (OperationCanceledException)
        {
            Note(Silent);
            throw;
        }
        catch (HttpRequestException failure)
        {
            var why = failure.HttpRequestError == HttpRequestError.NameResolutionError
                ? "its name cannot be looked up"
                : failure.GetBaseException().Message.TrimEnd('.');
            Note($"it cannot be reached ({why}). See that it is running, and check the address and the protocol");
            throw;
        }
    }

    private static string? GrpcStatusIn(HttpHeaders headers) =>
        headers.TryGetValues("grpc-status", out var values) ? values.First() : null;

    private async Task<string?> FaultOfAsync(HttpResponseMessage response, CancellationToken stop)
    {
        await response.Content.LoadIntoBufferAsync(LongestReply, stop);
        var grpc = GrpcStatusIn(response.Headers) ?? GrpcStatusIn(response.TrailingHeaders) ?? GrpcOk;
        var status = response.StatusCode;
        if (!response.IsSuccessStatusCode || grpc != GrpcOk)
        {
            var answer = grpc == GrpcOk ? $"{(int)status} ({status})" : $"gRPC status {grpc}";
            return $"it answers {answer}. {AdviceFor(status, grpc)}";
        }

        var type = response.Content.Headers.ContentType?.MediaType;
        var rejected = OtlpReply.RejectedIn(await response.Content.ReadAsByteArrayAsync(stop), type);
        return type == "text/html" ? "it answers with a web page. Give the address at which it takes events"
            : rejected > 0 ? $"it has rejected {rejected} of them. Its own log should say why"
            : null;
    }

    private string AdviceFor(HttpStatusCode status, string grpc) => (status, grpc) switch
    {
        (Unauthorized or Forbidden, _) or (_, GrpcDenied or GrpcUnauthenticated) =>
            $"Give the right key in {keyVariable}, or check the address",
        (TooManyRequests or RequestEntityTooLarge, _) or (_, GrpcExhausted) =>
            "It limits what it takes: raise its limit or quota, or send it the events of fewer nodes",
        (InternalServerError or BadGateway or ServiceUnavailable or GatewayTimeout, _) or (_, GrpcUnavailable) =>
            "It is busy or failing, and its own log should say why",
        _ => "Check the address and the protocol",
    };

    private void Note(string? fault)
    {
        isTaking = fault is null;
        if (fault is not null)
        {
            Complain(fault);
        }
    }

    private void Complain(string fault)
    {
        if (Interlocked.Exchange(ref complaints, 1) == 0)
        {
            complain(Secrets.HiddenIn($"{server.Scheme}://{server.Authority}{server.AbsolutePath}"), fault);
        }
    }
}
