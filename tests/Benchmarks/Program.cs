using Benchmarks;

// From the project's root: dotnet run -c Release --project tests/Benchmarks -- [PART or STUDY]... [FOLDER of CSV files]
if (args is ["bare", var plan, var threads])
{
    Bare.Solve(plan, int.Parse(threads));
    return 0;
}

var root = Path.GetFullPath("../../../../..", AppContext.BaseDirectory);
var scratch = Directory.CreateTempSubdirectory("release-actors-");
try
{
    var measures = new Measures(root, scratch.FullName);
    var dataFolder = args.FirstOrDefault(Directory.Exists);
    var studies = Measures.Studies.Keys.ToList();
    var all = new OrderedDictionary<string, Action>
    {
        ["studies"] = () => studies.ForEach(measures.Speed),
        ["overhead"] = measures.ActorsAndStore,
        ["coordinator"] = measures.Coordinator,
        ["sweep"] = () => Sweep.Run(() => 1 / measures.Baseline("risk"), listsAll: false),
        ["threads"] = measures.Threads,
        ["fits"] = () => measures.Fits(dataFolder ?? Path.Combine(root, "examples")),
        ["start"] = measures.Start,
        ["memory"] = measures.Memory,
        ["campaign"] = measures.Campaign,
    };
    var parts = new OrderedDictionary<string, Action>(all)
    {
        ["sweep-list"] = () => Sweep.Run(() => 1 / measures.Baseline("risk"), listsAll: true),
    };
    studies.ForEach(study => parts[study] = () => measures.Speed(study));

    var chosen = Array.FindAll(args, name => name != dataFolder);
    if (chosen.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
    {
        Console.Error.WriteLine($"There is no part \"{unknown}\". The parts are {string.Join(", ", parts.Keys)}.");
        return 2;
    }

    Table.Heading();
    Array.ForEach(chosen.Length > 0 ? chosen : [.. all.Keys], name => parts[name]());
    return 0;
}
finally
{
    scratch.Delete(recursive: true);
}
