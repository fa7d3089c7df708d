using ReleaseModels;

namespace ReleaseActors.Output;

/// <summary>Writes a file whole or not at all, so that a failure never leaves half of one in place of a good one.</summary>
internal static class OutputFile
{
    /// <summary>Refuses an output that would replace one of the command's own inputs.</summary>
    public static void RefuseOver(string? path, params string?[] inputs)
    {
        if (path is { Length: > 0 } && inputs.Any(input => input is { Length: > 0 } && Resolved(input) == Resolved(path)))
        {
            throw new BadInputException(path, "this file is an input of the command, and would be overwritten", "Give another name.");
        }
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        write(text);
    });

    public static void Write(string path, Action<Stream> write)
    {
        if (path.Length == 0 || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw new BadInputException(path, Directory.Exists(path) ? "this is a folder" : "its folder does not exist", "Give the name of a file, in a folder that exists.");
        }

        // A device, such as standard output, must be written to and not replaced.
        var target = path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal) ? null : Resolved(path);
        var draft = target is null ? path : $"{target}.{Environment.ProcessId}.part";
        try
        {
            using (var stream = new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite))
            {
                write(stream);
            }

            if (target is not null)
            {
                File.Move(draft, target, overwrite: true);
            }
        }
        finally
        {
            if (target is not null && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    private static string Resolved(string path) => (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
