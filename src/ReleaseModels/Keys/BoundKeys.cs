namespace ReleaseModels.Keys;

/// <summary>The numeric keys that a plan uses.</summary>
/// <param name="varied">The varied keys, in their order.</param>
/// <param name="values">Each key's written or default value; NaN where it has neither.</param>
internal sealed class BoundKeys(ImmutableArray<Key> varied, IReadOnlyDictionary<string, double> values)
{
    public double? ValueOf(string key) => values.TryGetValue(key, out var value) && !double.IsNaN(value) ? value : null;

    /// <summary>What is wrong with the first value that is out of range, if any is.</summary>
    public string? OutOfRange(ReadOnlySpan<double> point)
    {
        for (var i = 0; i < varied.Length; i++)
        {
            if (!varied[i].Domain.Holds(point[i]))
            {
                return $"{varied[i].Name} must be {varied[i].Domain.Description}";
            }
        }

        return null;
    }
}
