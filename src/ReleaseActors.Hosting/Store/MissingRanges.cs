using ReleaseModels.Studies;

namespace ReleaseActors.Store;

/// <summary>The indices that no block has yet. There are about as many gaps as ranges out on lease.</summary>
internal sealed class MissingRanges
{
    private readonly List<IndexRange> gaps = [new(0, long.MaxValue)];

    /// <summary>The parts of a range that are in no block, in order.</summary>
    public List<IndexRange> Within(IndexRange range) => gaps
        .FindAll(gap => gap.Start < range.End && range.Start < gap.End)
        .ConvertAll(gap => new IndexRange(Math.Max(gap.Start, range.Start), Math.Min(gap.End, range.End)));

    /// <param name="range">It lies within one gap.</param>
    public void Fill(IndexRange range)
    {
        var place = gaps.FindLastIndex(gap => gap.Start <= range.Start);
        IndexRange[] sides = [new(gaps[place].Start, range.Start), new(range.End, gaps[place].End)];
        gaps.RemoveAt(place);
        gaps.InsertRange(place, Array.FindAll(sides, side => side.Count > 0));
    }
}
