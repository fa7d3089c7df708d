using ReleaseActors.Pipeline;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Logging;

/// <summary>
/// One line of a screen, redrawn in place. The screen is told not to wrap it, so a narrow window cuts it short.
/// </summary>
internal sealed class ProgressBar(TextWriter screen)
{
    private const int Width = 20;
    private const string Erase = "\r\e[K", NoWrap = "\e[?7l", Wrap = "\e[?7h";

    public static string Duration(TimeSpan time) => time.TotalSeconds switch
    {
        < 60 => $"{Math.Ceiling(time.TotalSeconds)} s",
        < 3600 => $"{time.Minutes} min {time.Seconds} s",
        _ => $"{(long)time.TotalHours} h {time.Minutes} min",
    };

    public void Draw(StudySnapshot now, bool named)
    {
        var pace = now.TimeLeft is { } left ? $"{Figure.Of(now.Rate, 3)}/s  {Duration(left)} left"
            : now.Workers.Any(worker => worker.IsPresent) ? "" : "waiting for workers";
        var name = named ? $"  {Terminal.Plain(now.Name).ReplaceLineEndings(" ")}" : "";
        Draw(now.Status.Points.Done, now.Status.Total, pace + name);
    }

    /// <summary>Where the total is not known, the count stands alone.</summary>
    public void Draw(long done, long? total, string remark = "")
    {
        var line = total is { } all and > 0
            ? $"{Bar(Math.Min(1, (double)done / all))}  {Figure.Of(done)} of {Figure.Of(all)}"
            : Figure.Of(done);
        screen.Write($"{Erase}{NoWrap}{line}  {remark}{Wrap}");
    }

    public void WriteAbove(string line) => screen.Write($"{Erase}{line}\n");

    public void Clear() => screen.Write(Erase);

    private static string Bar(double share) =>
        $"{new string('█', (int)(share * Width)).PadRight(Width, '░')} {(int)(100 * share),3}%";
}
