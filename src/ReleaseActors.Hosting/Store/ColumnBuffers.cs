namespace ReleaseActors.Store;

/// <summary>
/// Arrays for the columns of one block after another, for a reader that is done with each before it takes the next.
/// They stay in the processor's cache, where new ones would come from memory and have to be collected.
/// </summary>
internal sealed class ColumnBuffers
{
    private readonly Dictionary<int, double[]> columns = [];

    /// <summary>What it holds is left over from earlier.</summary>
    public double[] For(int column, int count) => columns.TryGetValue(column, out var last) && last.Length == count
        ? last
        : columns[column] = GC.AllocateUninitializedArray<double>(count);
}
