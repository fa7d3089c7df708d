using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ReleaseModels;

namespace ReleaseActors.Pull;

/// <summary>What a tracker answered.</summary>
/// <param name="Json">The body.</param>
/// <param name="Next">The next page, by the <c>Link</c> header.</param>
/// <param name="Total">The count of all pages' items, by a header.</param>
internal sealed record TrackerReply(JsonElement Json, Uri? Next, long? Total);

/// <summary>Asks one API. No request goes to any other host, so neither does the token.</summary>
internal sealed partial class TrackerClient : IDisposable
{
    private const int MostRedirects = 5, LongestMessage = 300;

    private readonly HttpClient http;
    private readonly Uri api;
    private readonly Token token;
    private readonly TimeProvider clock;
    private readonly CancellationToken stop;

    public TrackerClient(BugSource source, TimeProvider clock, Action<string, TimeSpan> waiting, CancellationToken stop)
    {
        (api, token, this.clock, this.stop) = (source.Api, source.Token, clock, stop);
        var isInClear = token.Header is not null && api.Scheme == Uri.UriSchemeHttp;
        if (isInClear && !api.IsLoopback)
        {
            throw new BadInputException(
                "URL", $"{token.Variable} would be sent over plain HTTP", "Give the https address, or unset it.");
        }

        // A proxy would take a token in the clear off this machine.
        var sockets = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !isInClear,
            AutomaticDecompression = DecompressionMethods.All,
        };
        http = new(Retries.Around(sockets, clock, waiting)) { Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Add("User-Agent", "release-actors");
        http.DefaultRequestHeaders.Add("Accept", "application/json");
        http.DefaultRequestHeaders.Add("X-TFS-FedAuthRedirect", "Suppress");
        if (token.Header is var (name, value))
        {
            http.DefaultRequestHeaders.TryAddWithoutValidation(name, value);
        }
    }

    public bool HasToken => token.Header is not null;

    /// <summary>A path from the API's address. With a body it is a POST, which only ever carries a search.</summary>
    public async Task<TrackerReply> AskAsync(string path, JsonObject? body = null)
    {
        using var reply = await SendAsync(new(api, path), body);
        return await ReadAsync(reply);
    }

    /// <summary>The same, for what not every server has: null in place of a refusal.</summary>
    public async Task<TrackerReply?> TryAskAsync(string path, JsonObject? body = null)
    {
        using var reply = await SendAsync(new(api, path), body);
        return reply.IsSuccessStatusCode || Retries.IsLimited(reply) ? await ReadAsync(reply) : null;
    }

    /// <summary>A reply, and then each page that its <c>Link</c> leads to.</summary>
    public async IAsyncEnumerable<TrackerReply> FollowAsync(TrackerReply reply)
    {
        yield return reply;
        while (reply.Next is { } next)
        {
            yield return reply = await AskAsync(next.AbsoluteUri);
        }
    }

    public void Dispose() => http.Dispose();

    private async Task<HttpResponseMessage> SendAsync(Uri address, JsonObject? body)
    {
        for (var redirects = 0; ; redirects++)
        {
            using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, address);
            request.Content = body is null
                ? null
                : new StringContent(body.ToJsonString(), Encoding.UTF8, "application/json");
            HttpResponseMessage reply;
            try
            {
                reply = await http.SendAsync(request, stop);
            }
            catch (HttpRequestException failure)
            {
                var cause = Shown(failure.GetBaseException().Message);
                throw new IOException(
                    $"{api.Authority}: no whole reply came ({cause}). Check the address, the network and any proxy.");
            }

            if ((int)reply.StatusCode is < 300 or >= 400 || reply.Headers.Location is not { } location)
            {
                return reply;
            }

            reply.Dispose();
            address = new(address, location);
            if (address.GetLeftPart(UriPartial.Authority) != api.GetLeftPart(UriPartial.Authority)
                || redirects == MostRedirects)
            {
                var there = Shown($"{address.Scheme}://{address.Authority}{address.AbsolutePath}");
                throw new BadInputException(
                    api.Authority,
                    $"it redirects to {there}, which is not followed",
                    $"If the project has moved, give its new address. If that is to sign in, check {token.Variable}.");
            }
        }
    }

    private async Task<TrackerReply> ReadAsync(HttpResponseMessage reply)
    {
        // Jira may answer a bad token as it would a visitor, and Azure DevOps with a page for signing in.
        var isTurnedAway = reply.Header("X-Seraph-LoginReason") is { } reason
            && (reason.Contains("FAILED") || reason.Contains("DENIED"));
        if (!reply.IsSuccessStatusCode || isTurnedAway
            || reply.StatusCode == HttpStatusCode.NonAuthoritativeInformation)
        {
            throw Refusal(reply);
        }

        var json = Parsed(await reply.Content.ReadAsByteArrayAsync(stop))
            ?? throw new InvalidDataException("it is cut off, or is not JSON");
        if (Retries.AskedWait(reply, clock) is { } wait)
        {
            await Task.Delay(wait < Retries.LongestWait ? wait : Retries.LongestWait, clock, stop);
        }

        // A server behind a proxy may know itself by another name, so a link gives only its path.
        var link = NextLink().Match(reply.Header("Link") ?? "");
        var next = link.Success && Uri.TryCreate(reply.RequestMessage!.RequestUri, link.Groups[1].Value, out var linked)
            ? new Uri(api.GetLeftPart(UriPartial.Authority) + linked.PathAndQuery)
            : null;
        var total = reply.Header("X-Total-Count") ?? reply.Header("X-Total");
        return new(json, next, long.TryParse(total, out var count) ? count : null);
    }

    private Exception Refusal(HttpResponseMessage reply)
    {
        var json = Parsed(Encoding.UTF8.GetBytes(Retries.Words(reply))) ?? default;
        var words = ((string[])["message", "errorMessages", "error"]).Select(key => json.Text(key))
            .FirstOrDefault(text => text != "");
        var said = $"{(int)reply.StatusCode}{(words is null ? "" : $": {Shown(words)}")}";
        var access = HasToken
            ? $"Check that {token.Variable} is current, and may read the project's issues."
            : $"For a private project, set {token.Variable}.";
        if (Retries.IsLimited(reply))
        {
            var wait = Retries.AskedWait(reply, clock) is { } asked
                ? $"in {Math.Ceiling(asked.TotalMinutes)} min"
                : "later";
            var more = HasToken ? "" : $", or set {token.Variable} for a higher limit";
            return new IOException($"{api.Authority}: its rate limit is reached ({said}). Pull again {wait}{more}.");
        }

        return (int)reply.StatusCode switch
        {
            < 300 or 401 or 403 => new BadInputException(
                api.Authority, $"it does not accept {(HasToken ? "the token" : "a visitor with no token")} ({said})",
                    access),
            404 => new BadInputException(
                api.Authority, $"it has no such project ({said})", $"Check the address. {access}"),
            408 or >= 500 => new IOException($"{api.Authority}: it keeps failing ({said}). Pull again later."),
            _ => new BadInputException(
                api.Authority, $"it refuses the search ({said})", "Check the address and --query."),
        };
    }

    private static JsonElement? Parsed(byte[] bytes)
    {
        try
        {
            return JsonElement.Parse(bytes.AsSpan().StartsWith("\uFEFF"u8) ? bytes.AsSpan(3) : bytes);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string Shown(string text) =>
        string.Concat(token.HiddenIn(text).Take(LongestMessage)).ReplaceLineEndings(" ").TrimEnd('.');

    [GeneratedRegex("""<([^>]*)>[^,<]*rel="?next\b""")]
    private static partial Regex NextLink();
}
