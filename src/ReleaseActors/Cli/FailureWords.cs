using ReleaseModels;

namespace ReleaseActors.Cli;

/// <summary>What to tell the user of a failure. Only a fault in the tool itself comes with its stack trace.</summary>
internal static class FailureWords
{
    public static string Of(Exception failure) => failure switch
    {
        _ when failure.GetBaseException() is OutOfMemoryException =>
            "There is not enough memory. Give the process more, or use fewer --threads or less data. "
            + "A study keeps the points that it has stored, and the same command goes on with it.",
        BadInputException or IOException or UnauthorizedAccessException => failure.Message,
        _ => failure.ToString(),
    };
}
