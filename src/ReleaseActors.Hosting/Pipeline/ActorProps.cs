using Akka.Actor;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Makes <see cref="Props"/> from a plain function. <c>Props.Create</c> takes an expression tree, which is slow to load
/// and compile.
/// </summary>
internal sealed class ActorProps(Type type, Func<ActorBase> make) : IIndirectActorProducer
{
    public Type ActorType => type;

    public static Props Of<TActor>(Func<TActor> make)
        where TActor : ActorBase => Props.CreateBy(new ActorProps(typeof(TActor), make));

    public ActorBase Produce() => make();

    public void Release(ActorBase actor)
    {
    }
}
