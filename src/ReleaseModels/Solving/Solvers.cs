using ReleaseModels.Data;
using ReleaseModels.Keys;

namespace ReleaseModels.Solving;

/// <summary>Turns a plan as written into something that can be solved.</summary>
internal static class Solvers
{
    /// <summary>
    /// Checks every key but those of <c>[study]</c> and of the data's reader, and resolves their names.
    /// </summary>
    /// <param name="settings">The plan.</param>
    /// <param name="history">Its data, if it has any.</param>
    /// <param name="variedKeys">
    /// The numeric keys whose values come with each point. They need not be written in the plan.
    /// </param>
    /// <param name="bootstrap">Whether each point will be refitted to redrawn data.</param>
    /// <exception cref="BadInputException">The plan is bad, or a varied key is one that it never uses.</exception>
    public static PointSolver Bind(
        Settings settings, History? history, IReadOnlyList<string> variedKeys, bool bootstrap = false) =>
        ModelCatalogue.BuiltIn.Bind(settings, history, variedKeys, bootstrap);
}
