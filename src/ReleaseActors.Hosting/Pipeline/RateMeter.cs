namespace ReleaseActors.Pipeline;

/// <summary>How fast a count has risen lately.</summary>
internal sealed class RateMeter
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(10);

    private readonly Queue<(TimeSpan Time, long Count)> marks = new();

    /// <summary>Notes the count, and returns its rise a second over the window.</summary>
    public double Mark(TimeSpan now, long count)
    {
        marks.Enqueue((now, count));
        while (marks.Count > 2 && now - marks.Peek().Time > Window)
        {
            marks.Dequeue();
        }

        var (then, before) = marks.Peek();
        return now > then ? Math.Max(0, count - before) / (now - then).TotalSeconds : 0;
    }
}
