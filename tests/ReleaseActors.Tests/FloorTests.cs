using Mono.Cecil;
using Mono.Cecil.Rocks;
using ReleaseActors.Cli;
using ReleaseActors.Store;
using ReleaseModels.Planning;

namespace ReleaseActors.Tests;

/// <summary>
/// A folder uses only the floors below it, as docs/architecture.md draws them. The uses are read from the compiled
/// code, so they include those that need no <c>using</c>, such as a type behind a <c>var</c>.
/// </summary>
public class FloorTests
{
    /// <summary>From the ground up. The empty name is the project's own namespace.</summary>
    private static readonly string[][] Library =
    [
        [""],
        ["Keys", "Numerics"],
        ["Data"],
        ["Growth", "Costs"],
        ["Fitting"],
        ["Forecasting", "Risk"],
        ["Planning", "Patching"],
        ["Solving", "Confidence"],
        ["Advice", "Studies", "Criteria"],
    ];

    private static readonly string[][] Hosting = [["Store"], ["Pipeline"], ["Cluster"], ["Hosting"]];

    private static readonly string[][] Tool =
    [
        ["Input", "Pull", "Terminals"],
        ["Output", "Logging"],
        ["Dashboard"],
        ["Cli"],
    ];

    [Fact]
    public void The_library_keeps_to_its_floors() => AssertNone(Breaches(typeof(Planner), Library));

    [Fact]
    public void The_actors_keep_to_their_floors() => AssertNone(Breaches(typeof(StudyStore), Hosting));

    [Theory]
    [InlineData(typeof(Planner), "System.Console|Microsoft.AspNetCore|Serilog|Akka|Sqlite")]
    [InlineData(typeof(StudyStore), "System.Console|Microsoft.AspNetCore|Serilog|System.CommandLine")]
    public void Neither_library_has_a_console_or_a_web_server(Type inAssembly, string barred) => Assert.All(
        inAssembly.Assembly.GetReferencedAssemblies(), used => Assert.DoesNotMatch(barred, used.Name!));

    [Fact]
    public void The_tool_keeps_to_its_floors() => AssertNone(Breaches(typeof(ExitCode), Tool));

    [Fact]
    public void A_use_that_goes_up_or_sideways_is_named()
    {
        string[][] merged = [.. Library[..5], [.. Library[5], .. Library[6]], .. Library[7..]];
        string[][] upsideDown = [.. Enumerable.Reverse(Library)];
        const string Use = "ReleaseModels.Planning.RiskProbe uses ReleaseModels.Risk.CostDistribution";

        Assert.Contains(Breaches(typeof(Planner), merged), breach => breach.StartsWith(Use, StringComparison.Ordinal));
        Assert.Contains(Breaches(typeof(Planner), upsideDown), breach => breach.Contains(Use));
        Assert.Contains("The folder Advice is on no floor.", Breaches(typeof(Planner), Library[..^1]));
    }

    private static void AssertNone(List<string> breaches) =>
        Assert.True(breaches.Count == 0, string.Join('\n', breaches));

    private static List<string> Breaches(Type inAssembly, string[][] floors)
    {
        using var module = ModuleDefinition.ReadModule(inAssembly.Assembly.Location);
        var project = inAssembly.Namespace!.Split('.')[0];
        var types = module.GetAllTypes().Where(type => FolderOf(type) is not null).ToList();
        var unplaced = types.Select(FolderOf).Where(folder => FloorOf(folder) < 0);
        var upward =
            from type in types
            from used in UsesOf(type).SelectMany(WithArguments)
            let user = FolderOf(type)
            let folder = FolderOf(used)
            where folder is not null && folder != user && FloorOf(folder) >= FloorOf(user)
            select $"{Outermost(type).FullName} uses {Outermost(used).FullName}, which is not on a lower floor.";
        return [.. unplaced.Select(folder => $"The folder {folder} is on no floor.").Concat(upward).Distinct()];

        int FloorOf(string? folder) => Array.FindIndex(floors, floor => floor.Contains(folder));

        string? FolderOf(TypeReference type) => Outermost(type).Namespace.Split('.') switch
        {
            [var root, .. var folders] when root == project && Outermost(type).Scope == module =>
                folders.FirstOrDefault(""),
            _ => null,
        };
    }

    private static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static IEnumerable<TypeReference?> UsesOf(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(face => face.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Methods.SelectMany(Signature),
        .. type.Methods.Where(method => method.HasBody).SelectMany(Body),
    ];

    private static IEnumerable<TypeReference?> Signature(MethodReference method) =>
    [
        method.DeclaringType,
        method.ReturnType,
        .. method.Parameters.Select(parameter => parameter.ParameterType),
        .. (method as GenericInstanceMethod)?.GenericArguments ?? [],
    ];

    private static IEnumerable<TypeReference?> Body(MethodDefinition method) =>
    [
        .. method.Body.Variables.Select(variable => variable.VariableType),
        .. method.Body.ExceptionHandlers.Select(handler => handler.CatchType),
        .. method.Body.Instructions.SelectMany(instruction => instruction.Operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference called => Signature(called),
            _ => [],
        }),
    ];

    /// <summary>A type and those inside it: the element of an array, and the arguments of a generic.</summary>
    private static IEnumerable<TypeReference> WithArguments(TypeReference? type) => type switch
    {
        null or GenericParameter => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(WithArguments)],
        TypeSpecification wrapped => WithArguments(wrapped.ElementType),
        _ => [type],
    };
}
