using Akka.Event;
using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>A run ends with some of these on their way. That does no harm, so a host logs no dead letter.</summary>
internal interface IStudyMessage : IDeadLetterSuppression;

/// <summary>
/// A worker asks for work in the run whose study it has, and says which leases it holds. A remote one repeats this, so
/// that a lost message costs only time.
/// </summary>
internal sealed record WorkWanted(long Run, string Worker, int Threads, ImmutableArray<long> Held) : IStudyMessage;

internal sealed record WorkerLost(string Worker, string Why) : IStudyMessage;

internal sealed record SolveRange(long Lease, IndexRange Range) : IStudyMessage;

/// <summary>A batch between two stages, and the time spent on it so far.</summary>
internal sealed record RangeAdvanced(long Lease, Batch Batch, TimeSpan Busy) : IStudyMessage;

internal sealed record RangeSolved(long Lease, PackedBlock Block, TimeSpan Busy) : IStudyMessage;

/// <summary>A stage crashed while it held this lease.</summary>
internal sealed record RangeDropped(long Lease, Exception Cause) : IStudyMessage;

/// <summary>The recorder's first word: the ranges that it does not hold.</summary>
internal sealed record RecordOpened(IReadOnlyList<IndexRange> Missing) : IStudyMessage;

/// <summary>The recorder has taken a block, and has room for another.</summary>
internal sealed record BlockRecorded : IStudyMessage;

/// <summary>
/// The recorder's last word: it has every point that it needs, or was told to <see cref="Interrupt"/>.
/// </summary>
internal sealed record RecordClosed : IStudyMessage;

internal sealed record Interrupt : IStudyMessage;

/// <summary>
/// Time has passed. It comes from outside, so that a single plan needs no timer, and a test no sleep.
/// </summary>
internal sealed record Tick : IStudyMessage;
