using System.Collections.ObjectModel;

namespace ReleaseModels;

/// <summary>For records that hold arrays, which would otherwise be compared by reference.</summary>
internal static class ValueEquality
{
    public static bool HasItemsOf<T>(this ImmutableArray<T> items, ImmutableArray<T> others) =>
        items.AsSpan().SequenceEqual(others.AsSpan());

    public static int HashOfItems<T>(this ImmutableArray<T> items)
    {
        var hash = new HashCode();
        foreach (var item in items.AsSpan())
        {
            hash.Add(item);
        }

        return hash.ToHashCode();
    }
}

/// <summary>Numbers by their keys, in order. It equals another with the same entries.</summary>
internal sealed class NumberTable<TKey>(IEnumerable<KeyValuePair<TKey, double>> entries)
    : ReadOnlyDictionary<TKey, double>(new OrderedDictionary<TKey, double>(entries))
    where TKey : notnull
{
    public override bool Equals(object? obj) =>
        obj is NumberTable<TKey> other && Keys.SequenceEqual(other.Keys) && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.ToImmutableArray().HashOfItems();

    public override string ToString() =>
        $"{{ {string.Join(", ", this.Select(entry => $"{entry.Key} = {Figure.Exact(entry.Value)}"))} }}";
}
