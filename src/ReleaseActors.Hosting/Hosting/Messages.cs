using ReleaseModels.Studies;

namespace ReleaseActors.Hosting;

/// <summary>Asks for <see cref="ReleaseStudies.StartAsync"/>. The answer is a <see cref="StudyProgress"/>.</summary>
/// <param name="Folder">Where the study is stored.</param>
/// <param name="Study">The study.</param>
public sealed record StartStudy(string Folder, ReleaseStudy Study);

/// <summary>Asks for <see cref="ReleaseStudies.ResumeAsync"/>. The answer is a <see cref="StudyProgress"/>.</summary>
/// <param name="Folder">Where the study is stored.</param>
public sealed record ResumeStudy(string Folder);

/// <summary>Asks for <see cref="ReleaseStudies.CancelAsync"/>. The answer is a <see cref="StudyProgress"/>.</summary>
/// <param name="Folder">Where the study is stored.</param>
public sealed record CancelStudy(string Folder);

/// <summary>
/// Asks for <see cref="ReleaseStudies.WatchAsync"/>. The sender gets each <see cref="StudyProgress"/>, up to the first
/// that is not running, or until it stops. So <c>Ask</c> gives the present one.
/// </summary>
/// <param name="Folder">Where the study is stored.</param>
public sealed record WatchStudy(string Folder);

/// <summary>Asks for some of a study's points, in order. The answer is a <see cref="PointsRead"/>.</summary>
/// <param name="Folder">Where the study is stored.</param>
/// <param name="From">The index of the first.</param>
/// <param name="Count">How many are wanted.</param>
public sealed record ReadPoints(string Folder, long From, int Count);

/// <summary>The answer to <see cref="ReadPoints"/>.</summary>
/// <param name="Folder">The study's folder, as the request gave it.</param>
/// <param name="Points">
/// Fewer than were wanted, or none, where <see cref="StudyProgress.Outcome"/> does not cover that many.
/// </param>
public sealed record PointsRead(string Folder, IReadOnlyList<StudyPoint> Points);
