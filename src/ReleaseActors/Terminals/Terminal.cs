using System.Text;
using ReleaseModels;

namespace ReleaseActors.Terminals;

/// <summary>The streams that a command talks through, so that tests can run it in their own process.</summary>
/// <param name="Out">Results.</param>
/// <param name="Error">Progress, warnings and logs.</param>
/// <param name="OpenInput">Opens standard input.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Whether a person is at the keyboard, and can be asked.</summary>
    public bool CanAsk { get; init; }

    /// <summary>Whether <see cref="Error"/> is a screen, where a progress bar can redraw itself.</summary>
    public bool CanRedraw { get; init; }

    /// <summary>Whether <see cref="Out"/> may carry colour.</summary>
    public bool HasColour { get; init; }

    public static Terminal OfProcess()
    {
        var (output, outputTakesEscapes) = Open(isError: false);
        var (error, errorTakesEscapes) = Open(isError: true);
        var isCapable = Environment.GetEnvironmentVariable("TERM") != "dumb";
        var wantsColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));
        return new(TextWriter.Synchronized(output), TextWriter.Synchronized(error), Console.OpenStandardInput)
        {
            CanAsk = !Console.IsInputRedirected && !Console.IsErrorRedirected,
            CanRedraw = isCapable && errorTakesEscapes,
            HasColour = isCapable && outputTakesEscapes && wantsColour,
        };
    }

    /// <summary>Users' text with its control characters disarmed, so that it cannot steer a terminal.</summary>
    public static string Plain(string text)
    {
        var lines = text.Replace("\r\n", "\n", StringComparison.Ordinal);
        return string.Concat(lines.Select(letter => char.IsControl(letter) && letter != '\n' ? '\uFFFD' : letter));
    }

    public string Bold(string text) => HasColour ? $"\e[1m{text}\e[0m" : text;

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            Error.WriteLine($"warning ({warning.Code}): {Plain(warning.Message)}");
        }
    }

    /// <summary>A file or a pipe gets UTF-8 on every system.</summary>
    private static (TextWriter Writer, bool TakesEscapes) Open(bool isError)
    {
        if (OperatingSystem.IsWindows() && WindowsConsole.Open(isError) is { } console)
        {
            return (console, console.TakesEscapes);
        }

        var isScreen = !(isError ? Console.IsErrorRedirected : Console.IsOutputRedirected);
        var stream = isError ? Console.OpenStandardError() : Console.OpenStandardOutput();
        var writer = new StreamWriter(isScreen || isError ? new BestEffortStream(stream) : stream, Utf8);
        (writer.AutoFlush, writer.NewLine) = (true, "\n");
        return (writer, isScreen);
    }
}
