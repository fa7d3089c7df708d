using ReleaseModels.Keys;

namespace ReleaseActors.Input;

/// <summary>One <c>--where</c>.</summary>
/// <param name="Column">The column's name, or its place from 1.</param>
/// <param name="Values">The values, with commas between them.</param>
/// <param name="Excludes">Whether rows with one of the values are left out, rather than kept.</param>
internal sealed record Condition(string Column, string Values, bool Excludes = false)
{
    /// <summary>Whether <see cref="Values"/> is one value as a file spells it, with no wildcard.</summary>
    public bool IsLiteral { get; init; }

    public DataOption Option => new("where", ToString());

    /// <summary>Null if the text is no condition. A sign such as &gt;= is never taken for =.</summary>
    public static Condition? Parse(string text)
    {
        var sides = text.Contains('=') ? text.Split('=', 2) : text.Replace("<>", "!=").Split('=', 2);
        if (sides is not [var left, var right])
        {
            return null;
        }

        var excludes = left.TrimEnd().EndsWith('!');
        var column = (excludes ? left.TrimEnd()[..^1] : left).Trim();
        var values = (right.StartsWith('=') ? right[1..] : right).Trim();
        return column is [] or [.., '<' or '>' or '~' or '^' or '!'] ? null : new(column, values, excludes);
    }

    /// <summary>One item of a <c>where</c> key.</summary>
    public static Condition Of(Value item, Setting setting) =>
        (item is Value.Text text ? Parse(text.Content) : null) ?? throw setting.Refuse(
            $"{item} is not COLUMN=VALUE or COLUMN!=VALUE",
            "Write it as \"Issue Type=Bug\", with commas between several values and * for any text.");

    /// <summary>
    /// A condition on values from a file. A wildcard stands for what a shell or the list would act on.
    /// </summary>
    public static Condition On(string column, IEnumerable<string> values, bool excludes = false)
    {
        static char Safe(char c) => ShellWord.IsActive(c) || c is ',' or '*' or '=' ? '?' : c;
        return new(column, string.Join(',', values.Select(value => string.Concat(value.Select(Safe)))), excludes);
    }

    public override string ToString() => $"{Column}{(Excludes ? "!=" : "=")}{Values}";
}
