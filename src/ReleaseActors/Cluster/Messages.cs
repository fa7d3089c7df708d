using ReleaseModels.Studies;

namespace ReleaseActors.Cluster;

// Hello and TurnedAway cross between versions, so their bytes must never change.

/// <summary>A worker introduces itself, and then again every second to learn that the coordinator is still there.</summary>
/// <param name="Version">The tool's version.</param>
/// <param name="Worker">The worker's name.</param>
/// <param name="Run">The run that it has been told of; 0 if none yet.</param>
internal sealed record Hello(string Version, string Worker, long Run);

internal sealed record TurnedAway(string Why);

/// <summary>All that a worker needs. Its sender is the actor to ask for ranges.</summary>
/// <param name="Run">Tells this run of the coordinator from the one before.</param>
/// <param name="Name">The study's name.</param>
/// <param name="Definition">The plan and its data.</param>
internal sealed record Briefing(long Run, string Name, StudyDefinition Definition);

internal sealed record StillHere;

/// <summary>The coordinator is going: for good if the study is complete, and otherwise perhaps to come back.</summary>
internal sealed record RunEnded(bool IsComplete);

internal sealed record Goodbye;
