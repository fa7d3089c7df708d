using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;
using static System.Buffers.Binary.BinaryPrimitives;

namespace ReleaseActors.Cluster;

/// <summary>
/// The only messages of ours that cross the wire, field by field. No type is ever looked up by a name that a peer sent.
/// </summary>
internal sealed class WireFormat(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Where an actor system's settings name it.</summary>
    public const string Key = "akka.actor.serializers.release-actors";

    /// <summary>A solved range is its block's bytes, which are used where they lie, and then two numbers.</summary>
    private const int Trailer = 2 * sizeof(long);

    private static readonly Type[] Declared =
    [
        typeof(Hello), typeof(TurnedAway), typeof(StudyOffer), typeof(ChunkWanted), typeof(DefinitionChunk),
        typeof(WorkWanted), typeof(SolveRange), typeof(RangeSolved), typeof(CoordinatorLeaving), typeof(Goodbye),
        typeof(Invitation), typeof(OfferDeclined), typeof(BlockFragment),
    ];

    /// <summary>
    /// Binds those messages to this serialiser. <c>WithCustomSerializer</c> would displace a host's own
    /// <see cref="SerializationSetup"/>.
    /// </summary>
    public static Config Settings() => ConfigurationFactory.ParseString($$"""
        {{Key}} = "{{NameOf(typeof(WireFormat))}}"
        akka.actor.serialization-bindings {
          {{string.Join('\n', Declared.Select(type => $"\"{NameOf(type)}\" = release-actors"))}}
        }
        """);

    /// <summary>Any number that Akka's own serialisers, 0 to 40, do not use.</summary>
    public override int Identifier => 4053;

    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj) =>
        obj is RangeSolved solved ? BytesOf(solved) : BinaryLists.Bytes(writer => Write(writer, obj));

    /// <summary>Akka drops a message that fails with this exception, and keeps the connection.</summary>
    public override object FromBinary(byte[] bytes, string manifest)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(bytes));
            return manifest == nameof(RangeSolved) ? RangeSolvedOf(bytes) : Read(reader, manifest);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or FormatException)
        {
            throw new SerializationException("A malformed message was turned away.", failure);
        }
    }

    private static string NameOf(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";

    private static byte[] BytesOf(RangeSolved solved)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(solved.Block.Length + Trailer);
        solved.Block.Bytes.CopyTo(bytes);
        WriteInt64LittleEndian(bytes.AsSpan(^Trailer), solved.Lease);
        WriteInt64LittleEndian(bytes.AsSpan(^sizeof(long)), solved.Busy.Ticks);
        return bytes;
    }

    private static RangeSolved RangeSolvedOf(byte[] bytes) => bytes.Length < Trailer
        ? throw new EndOfStreamException()
        : new(
            ReadInt64LittleEndian(bytes.AsSpan(^Trailer)),
            PackedBlock.Read(bytes, bytes.Length - Trailer),
            new(ReadInt64LittleEndian(bytes.AsSpan(^sizeof(long)))));

    private static void Write(BinaryWriter writer, object message)
    {
        switch (message)
        {
            case Hello hello:
                writer.Write(hello.Version);
                writer.Write(hello.Worker);
                writer.Write(hello.Run);
                break;
            case TurnedAway refusal:
                writer.Write(refusal.Why);
                break;
            case StudyOffer offer:
                writer.Write(offer.Run);
                writer.Write(offer.Label.Name);
                writer.Write(offer.Label.Id);
                writer.Write(offer.Label.Folder);
                writer.Write(offer.Digest);
                writer.Write(offer.Length);
                break;
            case ChunkWanted wanted:
                writer.Write(wanted.Run);
                writer.Write(wanted.Offset);
                writer.Write(wanted.Length);
                break;
            case DefinitionChunk chunk:
                writer.Write(chunk.Offset);
                writer.WriteArray(chunk.Bytes.Span);
                break;
            case OfferDeclined declined:
                writer.Write(declined.Worker);
                writer.Write(declined.Why);
                break;
            case BlockFragment fragment:
                writer.Write(fragment.Lease);
                writer.Write(fragment.Busy.Ticks);
                writer.Write(fragment.Length);
                writer.Write(fragment.Offset);
                writer.WriteArray(fragment.Bytes.Span);
                break;
            case WorkWanted wanted:
                writer.Write(wanted.Run);
                writer.Write(wanted.Worker);
                writer.Write(wanted.Threads);
                writer.WriteArray(wanted.Held.AsSpan());
                break;
            case SolveRange order:
                writer.Write(order.Lease);
                writer.Write(order.Range.Start);
                writer.Write(order.Range.End);
                break;
            case CoordinatorLeaving going:
                writer.Write(going.IsComplete);
                break;
        }
    }

    private static object Read(BinaryReader reader, string manifest) => manifest switch
    {
        nameof(Hello) => new Hello(reader.ReadString(), reader.ReadString(), reader.ReadInt64()),
        nameof(TurnedAway) => new TurnedAway(reader.ReadString()),
        nameof(StudyOffer) => new StudyOffer(
            reader.ReadInt64(),
            new(reader.ReadString(), reader.ReadString(), reader.ReadString()),
            reader.ReadString(),
            reader.ReadInt32()),
        nameof(ChunkWanted) => new ChunkWanted(reader.ReadInt64(), reader.ReadInt32(), reader.ReadInt32()),
        nameof(DefinitionChunk) => new DefinitionChunk(reader.ReadInt32(), reader.ReadArray<byte>()),
        nameof(OfferDeclined) => new OfferDeclined(reader.ReadString(), reader.ReadString()),
        nameof(BlockFragment) => new BlockFragment(
            reader.ReadInt64(),
            new(reader.ReadInt64()),
            reader.ReadInt32(),
            reader.ReadInt32(),
            reader.ReadArray<byte>()),
        nameof(WorkWanted) =>
            new WorkWanted(reader.ReadInt64(), reader.ReadString(), reader.ReadInt32(), [.. reader.ReadArray<long>()]),
        nameof(SolveRange) => new SolveRange(reader.ReadInt64(), new(reader.ReadInt64(), reader.ReadInt64())),
        nameof(CoordinatorLeaving) => new CoordinatorLeaving(reader.ReadBoolean()),
        nameof(Invitation) => new Invitation(),
        nameof(Goodbye) => new Goodbye(),
        _ => throw new SerializationException("An undeclared message was turned away."),
    };
}
