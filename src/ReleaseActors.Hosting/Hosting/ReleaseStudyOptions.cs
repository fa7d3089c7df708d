using ReleaseModels.Costs;
using ReleaseModels.Growth;

namespace ReleaseActors.Hosting;

/// <summary>What one node brings to studies: its own, and those of the other members of its cluster.</summary>
public sealed class ReleaseStudyOptions
{
    /// <summary>
    /// How many threads compute, for all studies together. The default is one for each core. With 0 the node solves no
    /// points, and leaves those of its own studies to its cluster.
    /// </summary>
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>
    /// The program's own cost terms. The node needs them to work for another node's study that has them, or to resume
    /// one from its folder alone. They are matched by name and parameters.
    /// </summary>
    public IList<ICostFormula> Costs { get; } = [];

    /// <summary>The same for its own growth curves.</summary>
    public IList<IGrowthFormula> Curves { get; } = [];
}
