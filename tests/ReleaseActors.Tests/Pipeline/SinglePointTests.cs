using ReleaseActors.Pipeline;
using ReleaseActors.Tests.Support;
using ReleaseModels;
using ReleaseModels.Solving;

namespace ReleaseActors.Tests.Pipeline;

public class SinglePointTests
{
    private static readonly Action<string> Nowhere = _ => { };

    [Fact]
    public async Task One_plan_passes_through_all_three_stages()
    {
        var solver = new FormulaSolver(_ => 7);
        var solved = await SinglePoint.SolveAsync(() => solver, Nowhere);
        Assert.Equal([7, 14, 21], solved.Row);
        Assert.Same(solver, solved.Solver);
        Assert.IsType<FormulaSolver.Fitted>(solved.Basis);
    }

    [Fact]
    public async Task An_infeasible_plan_keeps_its_reason()
    {
        var solved = await SinglePoint.SolveAsync(() => new FormulaSolver(_ => double.NaN), Nowhere);
        Assert.Equal(new PointOutcome(PointStatus.Infeasible, "no time is allowed"), solved.Outcome);
    }

    [Fact]
    public async Task What_binding_or_solving_throws_comes_through()
    {
        static PointSolver FailToBind() => throw new BadInputException("a", "b", "C.");
        var failsToSolve = new FormulaSolver(_ => throw new DivideByZeroException());
        await Assert.ThrowsAsync<BadInputException>(() => SinglePoint.SolveAsync(FailToBind, Nowhere));
        await Assert.ThrowsAsync<DivideByZeroException>(() => SinglePoint.SolveAsync(() => failsToSolve, Nowhere));
    }
}
