using Benchmarks;

// From the project's root: dotnet run -c Release --project tests/Benchmarks -- [studies] [threads] [fits] [start] [memory] [FOLDER of CSV files to fit]
if (args is ["bare", var plan, var threads])
{
    Bare.Solve(plan, int.Parse(threads));
    return;
}

var (root, scratch) = (Path.GetFullPath("../../../../..", AppContext.BaseDirectory), Directory.CreateTempSubdirectory("release-actors-"));
var measures = new Measures(root, scratch.FullName);
(string Name, Action Run)[] parts =
[
    ("studies", measures.Studies),
    ("threads", measures.Threads),
    ("fits", () => measures.Fits(args.Where(Directory.Exists).FirstOrDefault() ?? Path.Combine(root, "examples"))),
    ("start", measures.Start),
    ("memory", measures.Memory),
];
try
{
    var chosen = Array.FindAll(parts, part => args.Contains(part.Name));
    Array.ForEach(chosen.Length > 0 ? chosen : parts, part => part.Run());
}
finally
{
    scratch.Delete(recursive: true);
}
