using System.Net;
using Microsoft.Extensions.Http.Resilience;
using Polly;

namespace ReleaseActors.Pull;

/// <summary>Waits out rate limits and tries again after passing faults, within a bound.</summary>
internal static class Retries
{
    public const int MostRetries = 5;

    public static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(15), LongestReply = TimeSpan.FromSeconds(60);

    private const int LargestReply = 64 << 20;

    /// <param name="inner">Sends a request once.</param>
    /// <param name="clock">Times the waits.</param>
    /// <param name="waiting">Hears of each wait, and why.</param>
    public static HttpMessageHandler Around(
        HttpMessageHandler inner, TimeProvider clock, Action<string, TimeSpan> waiting)
    {
        var pipeline = new ResiliencePipelineBuilder<HttpResponseMessage> { TimeProvider = clock }
            .AddRetry(new HttpRetryStrategyOptions
            {
                MaxRetryAttempts = MostRetries,
                ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Result is { } reply
                    ? (IsLimited(reply) || (int)reply.StatusCode is 408 or >= 500)
                        && !(AskedWait(reply, clock) > LongestWait)
                    : HttpClientResiliencePredicates.IsTransient(attempt.Outcome)
                        && !IsLasting(attempt.Outcome.Exception)),

                // The waits for a limit that names no time add up to the minute that GitHub asks for.
                DelayGenerator = attempt => ValueTask.FromResult<TimeSpan?>(
                    AskedWait(attempt.Outcome.Result, clock)
                    ?? TimeSpan.FromSeconds(
                        (IsLimited(attempt.Outcome.Result) ? 2 : 0.5) * (1 << attempt.AttemptNumber))),
                OnRetry = attempt =>
                {
                    var why = IsLimited(attempt.Outcome.Result) ? "The rate limit is reached" : "A request failed";
                    waiting(why, attempt.RetryDelay);
                    return default;
                },
            })
            .Build();
        return new ResilienceHandler(pipeline) { InnerHandler = new WholeReply { InnerHandler = inner } };
    }

    /// <summary>GitHub gives 403 for a limit too, and says so in a header or only in its words.</summary>
    public static bool IsLimited(HttpResponseMessage? reply) => reply?.StatusCode == HttpStatusCode.TooManyRequests
        || (reply?.StatusCode == HttpStatusCode.Forbidden
            && (reply.Headers.RetryAfter is not null || IsSpent(reply) || Words(reply).Contains("rate limit")));

    /// <summary>How long the tracker asks for before the next request, if it does.</summary>
    public static TimeSpan? AskedWait(HttpResponseMessage? reply, TimeProvider clock)
    {
        if (reply is null)
        {
            return null;
        }

        var reset = IsLimited(reply) && (IsSpent(reply) || reply.Header("X-RateLimit-Remaining") is null)
            ? reply.Header("X-RateLimit-Reset") ?? reply.Header("RateLimit-Reset")
            : null;
        var until = reply.Headers.RetryAfter?.Date
            ?? (uint.TryParse(reset, out var epoch) ? DateTimeOffset.FromUnixTimeSeconds(epoch + 1L)
                : DateTimeOffset.TryParse(reset, out var time) ? time
                : null);
        var wait = reply.Headers.RetryAfter?.Delta ?? until - (reply.Headers.Date ?? clock.GetUtcNow());
        return wait >= TimeSpan.Zero ? wait : null;
    }

    public static string? Header(this HttpResponseMessage reply, string name) =>
        reply.Headers.TryGetValues(name, out var values) ? string.Join(", ", values) : null;

    /// <summary>The body, which <see cref="WholeReply"/> has read.</summary>
    public static string Words(HttpResponseMessage reply) =>
        System.Text.Encoding.UTF8.GetString(reply.Content.ReadAsByteArrayAsync().GetAwaiter().GetResult());

    private static bool IsSpent(HttpResponseMessage reply) =>
        (reply.Header("X-RateLimit-Remaining") ?? reply.Header("RateLimit-Remaining")) == "0";

    private static bool IsLasting(Exception? failure) => failure is HttpRequestException
    {
        HttpRequestError: HttpRequestError.ConfigurationLimitExceeded or HttpRequestError.SecureConnectionError
            or HttpRequestError.ProxyTunnelError,
    };

    /// <summary>Reads the body within the attempt, so that one which is cut off or stalls is tried again too.</summary>
    private sealed class WholeReply : DelegatingHandler
    {
        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken stop)
        {
            using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
            limit.CancelAfter(LongestReply);
            try
            {
                var reply = await base.SendAsync(request, limit.Token);
                await reply.Content.LoadIntoBufferAsync(LargestReply, limit.Token);
                return reply;
            }
            catch (Exception failure) when (failure is InvalidDataException or OperationCanceledException
                && !stop.IsCancellationRequested)
            {
                throw new HttpRequestException($"No whole reply came in {LongestReply.TotalSeconds} s.");
            }
        }
    }
}
