using ReleaseActors.Input.Text;
using ReleaseModels.Keys;

namespace ReleaseActors.Input.Rows;

/// <summary>Tells a slip in a value from another value, such as P0 beside P1, or Major beside Minor.</summary>
internal static class NearMiss
{
    /// <summary>
    /// What trackers put round a value, as in "severity::blocker". So do numbers, as in "1 - Critical".
    /// </summary>
    private const string Frames = "priority prio severity sev type kind component area team status p s";

    public static bool Is(string written, string real)
    {
        var (one, other) = (Words.Key(written), Words.Key(real));
        if (one.Length == 0 || written.AsSpan().ContainsAny('*', '?'))
        {
            return false;
        }

        var words = Words.Of(real);
        var bare = string.Concat(words.Where(word => !IsFrame(word)));
        var hasSameDigits = one.Where(char.IsDigit).SequenceEqual(other.Where(char.IsDigit));
        var isRank = words is [var rank, _, ..] && rank == one && IsFrame(rank) && bare.Length > 0;
        return isRank || IsSlip(one, bare) || (hasSameDigits && IsSlip(one, other));
    }

    private static bool IsFrame(string word) =>
        string.Concat(word.Where(c => !char.IsDigit(c))) is var letters && (letters == "" || Frames.Has(letters));

    /// <summary>One wrong letter, or two in a long word, or two that have changed places.</summary>
    private static bool IsSlip(string one, string other)
    {
        var allowed = Math.Min(one.Length, other.Length) switch { >= 7 => 2, >= 3 => 1, _ => 0 };
        var isSwapped = allowed > 0 && one.Order().SequenceEqual(other.Order());
        return Spelling.Edits(one, other) <= (isSwapped ? 2 : allowed);
    }
}
