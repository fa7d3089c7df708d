using ReleaseModels;
using ReleaseModels.Data;

namespace ReleaseActors.Input;

/// <summary>What a data file held, and how it was read.</summary>
/// <param name="History">The failures.</param>
/// <param name="Description">Which columns were used, how many rows, and what was skipped.</param>
/// <param name="Warnings">Reasons to doubt that this is the history the user meant.</param>
internal sealed record Reading(History History, string Description, ImmutableArray<Warning> Warnings);
