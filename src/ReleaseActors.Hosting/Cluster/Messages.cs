using System.Security.Cryptography;

namespace ReleaseActors.Cluster;

// Hello and TurnedAway cross between versions, so their bytes must never change.

/// <summary>
/// A worker introduces itself, and then again every second to learn that the coordinator is still there.
/// </summary>
/// <param name="Version">The worker's <see cref="BuildIdentity"/>.</param>
/// <param name="Worker">The worker's name.</param>
/// <param name="Run">The run that it has been told of; 0 if none yet.</param>
internal sealed record Hello(string Version, string Worker, long Run);

internal sealed record TurnedAway(string Why);

/// <summary>
/// Tells a worker which study to fetch. It is small, since every Hello gets one until the first has arrived.
/// </summary>
/// <param name="Run">Tells this run of the coordinator from the one before.</param>
/// <param name="Name">The study's name.</param>
/// <param name="Digest">A hash of the definition's bytes, by which a worker knows that it has them already.</param>
/// <param name="Length">How many bytes the definition has.</param>
internal sealed record Briefing(long Run, string Name, string Digest, int Length)
{
    public static Briefing Of(long run, string name, byte[] definition) =>
        new(run, name, Convert.ToHexString(SHA256.HashData(definition)), definition.Length);
}

/// <summary>A worker asks for some of the bytes of a run's definition.</summary>
internal sealed record PieceWanted(long Run, int Offset, int Length);

internal sealed record Piece(int Offset, ReadOnlyMemory<byte> Bytes);

internal sealed record StillHere;

/// <summary>The coordinator is going: for good if the study is complete, and otherwise perhaps to come back.</summary>
internal sealed record RunEnded(bool IsComplete);

internal sealed record Goodbye;
