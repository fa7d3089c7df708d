using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace ReleaseActors.Pipeline;

/// <summary>
/// Takes the place of those of Akka's serialisers that would build any type that a message named.
/// <c>config/akka.hocon</c> names it.
/// </summary>
internal sealed class NoSerializer : Serializer
{
    public NoSerializer(ExtendedActorSystem system)
        : base(system)
    {
    }

    /// <summary>Akka calls this one for a serialiser that has settings.</summary>
    public NoSerializer(ExtendedActorSystem system, Config settings)
        : this(system) => _ = settings;

    public override int Identifier => 1;

    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType()} is not a declared message.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("An undeclared message was turned away.");
}
