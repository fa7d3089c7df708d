using ReleaseModels;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace ReleaseActors.Logging;

/// <summary>
/// Appends events to a file. If that fails, as on a full disk, it complains once and the study goes on.
/// </summary>
internal sealed class LogFile : ILogEventSink, ILoggingFailureListener, IDisposable
{
    private readonly string path;
    private readonly Action<string, string> complain;
    private readonly Logger logger;
    private int complaints;

    /// <param name="path">The file.</param>
    /// <param name="complain">Hears the file's path, and what is wrong and what to do.</param>
    public LogFile(string path, Action<string, string> complain)
    {
        (this.path, this.complain) = (path, complain);
        try
        {
            // The sink itself would fail in silence.
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.Open(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var why = $"it cannot be written ({failure.Message.TrimEnd('.')})";
            throw new BadInputException($"--log-file {path}", why, "Give a file in a folder that you may write to.");
        }

        logger = new LoggerConfiguration().MinimumLevel.Debug().WriteTo
            .Fallible(to => to.File(new CompactJsonFormatter(), path, shared: true, fileSizeLimitBytes: null), this)
            .CreateLogger();
    }

    public void Emit(LogEvent logEvent) => logger.Write(logEvent);

    public void OnLoggingFailed(
        object sender,
        LoggingFailureKind kind,
        string message,
        IReadOnlyCollection<LogEvent>? events,
        Exception? exception)
    {
        if (Interlocked.Exchange(ref complaints, 1) == 0)
        {
            var why = (exception?.Message ?? message).TrimEnd('.');
            complain(path, $"it cannot be written ({why}). See that its disk has room");
        }
    }

    public void Dispose()
    {
        try
        {
            logger.Dispose();
        }
        catch (Exception failure) when (failure is IOException or ArgumentOutOfRangeException)
        {
            // It tries once more to write what it could not, and has complained of that.
        }
    }
}
