using ReleaseModels;
using Serilog;
using Serilog.Formatting.Compact;

namespace ReleaseActors.Logging;

/// <summary>Where events go besides standard error.</summary>
/// <param name="File">A file of compact JSON lines, which is appended to.</param>
/// <param name="Seq">A Seq server's address.</param>
/// <param name="SeqApiKey">The key that the server asks for, if it does.</param>
internal sealed record LogTargets(string? File = null, string? Seq = null, string? SeqApiKey = null)
{
    /// <summary>Events for a Seq that is down wait in memory, up to this many.</summary>
    private const int MostQueued = 10_000;

    public LoggerConfiguration AddTo(LoggerConfiguration log)
    {
        log = File is null ? log : AddFile(log, File);
        return Seq is null ? log : AddSeq(log, Seq);
    }

    private static LoggerConfiguration AddFile(LoggerConfiguration log, string path)
    {
        try
        {
            // The sink itself would fail in silence.
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            System.IO.File.Open(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"--log-file {path}", $"it cannot be written ({failure.Message.TrimEnd('.')})", "Give a file in a folder that you may write to.");
        }

        return log.WriteTo.File(new CompactJsonFormatter(), path, shared: true, fileSizeLimitBytes: null);
    }

    private LoggerConfiguration AddSeq(LoggerConfiguration log, string address) =>
        Uri.TryCreate(address, UriKind.Absolute, out var url) && url.Scheme is "http" or "https"
            ? log.WriteTo.Seq(address, apiKey: SeqApiKey, period: TimeSpan.FromSeconds(1), queueSizeLimit: MostQueued)
            : throw new BadInputException($"--seq {address}", "this is not a web address", "Give one such as http://localhost:5341.");
}
