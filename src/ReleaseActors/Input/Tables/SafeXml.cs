using System.Text;
using System.Xml;
using ReleaseModels;

namespace ReleaseActors.Input.Tables;

/// <summary>XML as a stream. A document type is passed over, so no entity is expanded and nothing is fetched.</summary>
internal sealed class SafeXml(XmlReader reader, string name) : IDisposable
{
    /// <summary>No cell that is read for its meaning is longer, so the rest of a text is never held.</summary>
    private const int LongestText = 2000;

    private static readonly XmlReaderSettings Settings = new()
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        CheckCharacters = false,
        IgnoreComments = true,
        IgnoreProcessingInstructions = true,
    };

    private readonly char[] chunk = new char[LongestText];

    /// <summary>The element's name, without its namespace.</summary>
    public string Name => reader.LocalName;

    public int Depth => reader.Depth;

    public static SafeXml Of(Stream bytes, string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return new(XmlReader.Create(bytes, Settings), name);
    }

    public static SafeXml Of(TextReader text, string name) => new(XmlReader.Create(text, Settings), name);

    /// <summary>Moves to each element inside the present one, at any depth; at the start, to each there is.</summary>
    public IEnumerable<string> Elements() =>
        Nodes().Where(type => type == XmlNodeType.Element).Select(_ => reader.LocalName);

    /// <summary>The element's attributes, by their names without namespaces.</summary>
    public Dictionary<string, string> Attributes()
    {
        var attributes = new Dictionary<string, string>();
        while (reader.MoveToNextAttribute())
        {
            attributes.TryAdd(reader.LocalName, reader.Value);
        }

        reader.MoveToElement();
        return attributes;
    }

    /// <summary>The text inside the present element. <paramref name="before"/> gives what an inner one adds.</summary>
    public string Text(Func<string, string?> before)
    {
        var (text, skipBelow) = (new StringBuilder(), int.MaxValue);
        foreach (var type in Nodes().Where(_ => reader.Depth <= skipBelow && text.Length < LongestText))
        {
            var added = type switch
            {
                XmlNodeType.Element => before(reader.LocalName),
                XmlNodeType.EndElement => "",
                XmlNodeType.Whitespace => " ",
                _ => new string(chunk, 0, Guarded(() => reader.ReadValueChunk(chunk, 0, chunk.Length))),
            };
            skipBelow = added is null ? reader.Depth : int.MaxValue;
            text.Append(added);
        }

        return text.ToString().Trim();
    }

    public void Dispose() => reader.Dispose();

    private IEnumerable<XmlNodeType> Nodes()
    {
        var outer = reader.NodeType == XmlNodeType.Element ? reader.Depth : -1;
        for (var isOpen = !reader.IsEmptyElement; isOpen && Guarded(reader.Read) && reader.Depth > outer;)
        {
            yield return reader.Depth <= InputLimits.Nesting ? reader.NodeType : throw new BadInputException(
                name, $"it is nested more than {InputLimits.Nesting} deep", "Check that it is a tracker's export.");
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception failure) when (failure is XmlException or InvalidDataException)
        {
            var cause = string.Concat(failure.Message.Take(200)).TrimEnd('.');
            throw new BadInputException(name, $"this is not valid XML ({cause})", "Check that it is complete.");
        }
    }
}
