namespace ReleaseModels.Studies;

/// <summary>The points from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal sealed record IndexRange(long Start, long End)
{
    public long Count => End - Start;
}
