using System.Security.Cryptography;
using Akka.Actor;
using ReleaseActors.Pipeline;

namespace ReleaseActors.Cluster;

// Invitation, Hello and TurnedAway cross between versions, so their names and bytes must never change.

/// <summary>In a host's own cluster, a run makes itself known. The sender is its <see cref="Reception"/>.</summary>
internal sealed record Invitation : IStudyMessage;

/// <summary>A worker asks for a study, every second, since Akka may lose the question or its answer.</summary>
/// <param name="Version">The worker's <see cref="BuildIdentity"/>.</param>
/// <param name="Worker">The worker's name.</param>
/// <param name="Run">The run that it was last offered; 0 if none yet.</param>
internal sealed record Hello(string Version, string Worker, long Run) : IStudyMessage;

internal sealed record TurnedAway(string Why) : IStudyMessage;

/// <summary>
/// Tells a worker which study to fetch. It is small, since every Hello gets one until the first has arrived.
/// </summary>
/// <param name="Run">Tells this run from the one before.</param>
/// <param name="Label">What events call the study.</param>
/// <param name="Digest">A hash of the definition's bytes, by which a worker knows that it has them already.</param>
/// <param name="Length">How many bytes the definition has.</param>
internal sealed record StudyOffer(long Run, StudyLabel Label, string Digest, int Length) : IStudyMessage
{
    public static StudyOffer Of(long run, StudyLabel label, byte[] definition) =>
        new(run, label, Convert.ToHexString(SHA256.HashData(definition)), definition.Length);
}

/// <summary>A worker asks for some of the bytes of a run's definition.</summary>
internal sealed record ChunkWanted(long Run, int Offset, int Length) : IStudyMessage;

internal sealed record DefinitionChunk(int Offset, ReadOnlyMemory<byte> Bytes) : IStudyMessage;

/// <summary>A worker cannot run the study that it was offered.</summary>
internal sealed record OfferDeclined(string Worker, string Why) : IStudyMessage;

/// <summary>Some bytes of a solved range's block, which has <paramref name="Length"/> in all.</summary>
internal sealed record BlockFragment(long Lease, TimeSpan Busy, int Length, int Offset, ReadOnlyMemory<byte> Bytes)
    : IStudyMessage;

/// <summary>The coordinator is going: for good if its work is complete, and otherwise perhaps to come back.</summary>
internal sealed record CoordinatorLeaving(bool IsComplete) : IStudyMessage;

/// <summary>A worker is going. On the coordinator's own node, it also says that all have gone.</summary>
internal sealed record Goodbye : IStudyMessage;

/// <summary>A node is a member of the cluster, from the moment it has joined.</summary>
internal sealed record NodeJoined(Address Address, bool IsCoordinator) : IStudyMessage;

/// <summary>A node has been downed, or has left. It never comes back, though another may at its address.</summary>
internal sealed record NodeLost(Address Address) : IStudyMessage;
