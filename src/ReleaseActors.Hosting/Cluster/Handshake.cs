using System.Buffers.Binary;
using Google.Protobuf;
using static Google.Protobuf.WireFormat;

namespace ReleaseActors.Cluster;

/// <summary>
/// The first exchange of Akka.Remote's protocol (its WireFormats.proto), in which a node says what it is called.
/// Akka drops every message sent to it under another name, so a worker asks first; then any name or address that
/// reaches the coordinator will do.
/// </summary>
internal static class Handshake
{
    // The numbers of the fields, a line for each of the protocol's messages.
    private const int Instruction = 2;
    private const int Command = 1, Info = 2;
    private const int Origin = 1, Uid = 2;
    private const int SystemName = 1, Host = 2, Port = 3, Protocol = 4;

    private const int Associate = 1, ShuttingDown = 4;
    private const int LongestAnswer = 4096;

    private static readonly TimeSpan BetweenIntroductions = TimeSpan.FromSeconds(1);

    /// <exception cref="IOException">What answered is not a node.</exception>
    public static async Task<NodeAddress> AskNameAsync(
        Stream peer, NodeAddress self, string scheme, CancellationToken stop)
    {
        var answer = await AskUntilAnsweredAsync(peer, Frame(Introduction(self, scheme)), stop);
        await peer.WriteAsync(Frame(Number(Command, ShuttingDown)), stop);

        var address = Inner(Inner(Inner(answer, Instruction), Info), Origin);
        return Find(address, SystemName).ReadString() == Pipeline.Node.SystemName
            ? new(Find(address, Host).ReadString().Trim('[', ']'), Find(address, Port).ReadInt32())
            : throw NotANode();
    }

    /// <summary>
    /// Over TLS, a busy node can read the first bytes before it has an actor for the connection, and then drops them.
    /// It ignores an introduction that comes twice.
    /// </summary>
    private static async Task<byte[]> AskUntilAnsweredAsync(Stream peer, byte[] introduction, CancellationToken stop)
    {
        var answer = ReadFrameAsync(peer, stop);
        do
        {
            await peer.WriteAsync(introduction, stop);
            await Task.WhenAny(answer, Task.Delay(BetweenIntroductions, CancellationToken.None));
        }
        while (!answer.IsCompleted);

        return await answer;
    }

    private static byte[] Introduction(NodeAddress self, string scheme)
    {
        byte[] origin =
        [
            .. Text(SystemName, "key-probe"),
            .. Text(Host, self.UrlHost),
            .. Number(Port, self.Port),
            .. Text(Protocol, scheme),
        ];
        var uid = Field(Uid, WireType.Fixed64, field => field.WriteFixed64(1));
        return [.. Number(Command, Associate), .. Nested(Info, [.. Nested(Origin, origin), .. uid])];
    }

    private static async Task<byte[]> ReadFrameAsync(Stream peer, CancellationToken stop)
    {
        var header = new byte[sizeof(int)];
        await peer.ReadExactlyAsync(header, stop);
        var length = BinaryPrimitives.ReadInt32LittleEndian(header);
        var frame = length is > 0 and <= LongestAnswer ? new byte[length] : throw NotANode();
        await peer.ReadExactlyAsync(frame, stop);
        return frame;
    }

    private static byte[] Inner(byte[] message, int field) => Find(message, field).ReadBytes().ToByteArray();

    private static IOException NotANode() => new("what answers there is not a coordinator");

    private static CodedInputStream Find(byte[] message, int field)
    {
        var input = new CodedInputStream(message);
        for (var tag = input.ReadTag(); tag != 0; input.SkipLastField(), tag = input.ReadTag())
        {
            if (GetTagFieldNumber(tag) == field)
            {
                return input;
            }
        }

        throw NotANode();
    }

    private static byte[] Frame(byte[] instruction)
    {
        var message = Nested(Instruction, instruction);
        return [.. BitConverter.GetBytes(message.Length), .. message];
    }

    private static byte[] Text(int number, string text) => Nested(number, System.Text.Encoding.UTF8.GetBytes(text));

    private static byte[] Number(int number, int value) =>
        Field(number, WireType.Varint, field => field.WriteInt32(value));

    private static byte[] Nested(int number, byte[] content) =>
        Field(number, WireType.LengthDelimited, field => field.WriteBytes(ByteString.CopyFrom(content)));

    private static byte[] Field(int number, WireType type, Action<CodedOutputStream> write)
    {
        using var bytes = new MemoryStream();
        using (var field = new CodedOutputStream(bytes))
        {
            field.WriteTag(number, type);
            write(field);
        }

        return bytes.ToArray();
    }
}
