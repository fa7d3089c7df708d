using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using ReleaseActors.Pipeline;
using ReleaseActors.Store;

namespace ReleaseActors.Cluster;

/// <summary>
/// The only messages of ours that Akka carries, field by field. No type is ever looked up by a name that a peer sent.
/// A worker's results take the <see cref="ResultLine"/>.
/// </summary>
internal sealed class WireFormat(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public static ImmutableArray<Type> Declared { get; } =
    [
        typeof(Hello), typeof(TurnedAway), typeof(Briefing), typeof(PieceWanted), typeof(Piece),
        typeof(StillHere), typeof(RunEnded), typeof(Goodbye), typeof(SolveRange),
    ];

    /// <summary>Any number that Akka's own serialisers, 0 to 40, do not use.</summary>
    public override int Identifier => 4053;

    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj) => BinaryLists.Bytes(writer =>
    {
        switch (obj)
        {
            case Hello hello:
                writer.Write(hello.Version);
                writer.Write(hello.Worker);
                writer.Write(hello.Run);
                break;
            case TurnedAway refusal:
                writer.Write(refusal.Why);
                break;
            case Briefing briefing:
                writer.Write(briefing.Run);
                writer.Write(briefing.Name);
                writer.Write(briefing.Digest);
                writer.Write(briefing.Length);
                break;
            case PieceWanted wanted:
                writer.Write(wanted.Run);
                writer.Write(wanted.Offset);
                writer.Write(wanted.Length);
                break;
            case Piece piece:
                writer.Write(piece.Offset);
                writer.WriteArray(piece.Bytes.Span);
                break;
            case RunEnded ended:
                writer.Write(ended.IsComplete);
                break;
            case SolveRange order:
                writer.Write(order.Lease);
                writer.Write(order.Range.Start);
                writer.Write(order.Range.End);
                break;
        }
    });

    public override object FromBinary(byte[] bytes, string manifest)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        return manifest switch
        {
            nameof(Hello) => new Hello(reader.ReadString(), reader.ReadString(), reader.ReadInt64()),
            nameof(TurnedAway) => new TurnedAway(reader.ReadString()),
            nameof(Briefing) =>
                new Briefing(reader.ReadInt64(), reader.ReadString(), reader.ReadString(), reader.ReadInt32()),
            nameof(PieceWanted) => new PieceWanted(reader.ReadInt64(), reader.ReadInt32(), reader.ReadInt32()),
            nameof(Piece) => new Piece(reader.ReadInt32(), reader.ReadArray<byte>()),
            nameof(StillHere) => new StillHere(),
            nameof(RunEnded) => new RunEnded(reader.ReadBoolean()),
            nameof(Goodbye) => new Goodbye(),
            nameof(SolveRange) => new SolveRange(reader.ReadInt64(), new(reader.ReadInt64(), reader.ReadInt64())),
            _ => throw new SerializationException("An undeclared message was turned away."),
        };
    }
}
