namespace ReleaseActors.Pipeline;

/// <summary>One entry of the event log, for a page to show.</summary>
/// <param name="Number">Counts up from 1 in each run.</param>
/// <param name="Time">When it happened.</param>
/// <param name="Kind">A stable name, such as <c>worker-lost</c>.</param>
/// <param name="IsTrouble">Whether it is a warning or an error.</param>
/// <param name="Text">The same for people. It may hold users' text.</param>
internal sealed record StudyEvent(long Number, DateTimeOffset Time, string Kind, bool IsTrouble, string Text);
