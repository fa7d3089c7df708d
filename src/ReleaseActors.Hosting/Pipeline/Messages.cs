using ReleaseActors.Store;
using ReleaseModels.Studies;

namespace ReleaseActors.Pipeline;

/// <summary>
/// A worker asks for work in the run whose study it has, and says which leases it holds. A remote one repeats this, so
/// that a lost message costs only time.
/// </summary>
internal sealed record WorkWanted(long Run, string Worker, int Threads, ImmutableArray<long> Held);

internal sealed record WorkerLost(string Worker, string Why);

internal sealed record SolveRange(long Lease, IndexRange Range);

/// <summary>A batch between two stages, and the time spent on it so far.</summary>
internal sealed record RangeAdvanced(long Lease, Batch Batch, TimeSpan Busy);

internal sealed record RangeSolved(long Lease, PackedBlock Block, TimeSpan Busy);

/// <summary>A stage crashed while it held this lease.</summary>
internal sealed record RangeDropped(long Lease, Exception Cause);

/// <summary>The recorder's first word: the ranges that it does not hold.</summary>
internal sealed record RecordOpened(IReadOnlyList<IndexRange> Missing);

/// <summary>The recorder has taken a block, and has room for another.</summary>
internal sealed record BlockRecorded;

/// <summary>
/// The recorder's last word: it has every point that it needs, or was told to <see cref="Interrupt"/>.
/// </summary>
internal sealed record RecordClosed;

internal sealed record Interrupt;

/// <summary>
/// Time has passed. It comes from outside, so that a single plan needs no timer, and a test no sleep.
/// </summary>
internal sealed record Tick;
