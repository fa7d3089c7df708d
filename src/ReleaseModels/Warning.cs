namespace ReleaseModels;

/// <summary>A reason to doubt a result.</summary>
/// <param name="Code">A stable name for scripts, such as <c>no-growth</c>.</param>
/// <param name="Message">The same for people, with what to do.</param>
public sealed record Warning(string Code, string Message);
