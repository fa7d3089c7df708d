namespace ReleaseModels.Keys;

/// <summary>One key of a plan, as the user wrote it.</summary>
/// <param name="Key">The dotted name, such as <c>cost.field_fix.each</c> or <c>study.vary.growth.a.uniform</c>.</param>
/// <param name="Value">What it was set to.</param>
/// <param name="Origin">Where it was set, for messages: "plan.toml, line 12" or "--set".</param>
internal sealed record Setting(string Key, Value Value, string Origin)
{
    public BadInputException Refuse(string why, string cure) => new($"{Origin}: {Key}", why, cure);
}

internal abstract record Value
{
    private Value()
    {
    }

    public sealed record Number(double Amount) : Value
    {
        public override string ToString() => Figure.Exact(Amount);
    }

    public sealed record Text(string Content) : Value
    {
        public override string ToString() => $"\"{Content}\"";
    }

    public sealed record Flag(bool On) : Value
    {
        public override string ToString() => On ? "true" : "false";
    }

    public sealed record Date(DateOnly Day) : Value
    {
        public override string ToString() => Day.ToString("O");
    }

    public sealed record List(ImmutableArray<Value> Items) : Value
    {
        public bool Equals(List? other) => other is not null && Items.HasItemsOf(other.Items);

        public override int GetHashCode() => Items.Length;

        public override string ToString() => $"[{string.Join(", ", Items)}]";
    }

    /// <summary>A table with no keys, such as a bare <c>[risk]</c>. A table with keys is known by them alone.</summary>
    public sealed record EmptyTable : Value
    {
        public override string ToString() => "{}";
    }
}
