using ReleaseModels.Costs;
using ReleaseModels.Growth;
using ReleaseModels.Planning;
using ReleaseModels.Tests.Support;

namespace ReleaseModels.Tests.Planning;

/// <summary>The papers' tables, to their printed digits. docs/methods/papers.md lists the misprints.</summary>
public class PaperTableTests
{
    [Theory]
    [InlineData(0.1, 26.3208, 107.955)]
    [InlineData(0.5, 24.0248, 114.325)]
    [InlineData(1, 21.9308, 121.293)]
    [InlineData(2, 19.0542, 132.987)]
    [InlineData(3, 17.0796, 142.655)]
    [InlineData(4, 15.5943, 150.920)]
    [InlineData(5, 14.4152, 158.141)]
    public void Lee_table_2(double rate, double time, double cost) =>
        Check(Papers.Lee(new(rate, 10, RandomDeadline: true)), time, 1e-4, cost, 1e-3);

    [Theory]
    [InlineData(0.1, 26.4876, 106.848)]
    [InlineData(0.5, 24.9259, 109.065)]
    [InlineData(1, 23.6368, 111.412)]
    [InlineData(2, 21.9409, 115.321)]
    [InlineData(3, 20.7802, 118.603)]
    [InlineData(4, 19.8920, 121.484)]
    [InlineData(5, 19.1708, 124.077)]
    public void Lee_table_3_by_its_own_formula(double rate, double time, double cost) =>
        Check(Papers.Lee(new(rate, 10, Growth: 0.1, RandomDeadline: true)), time, 1e-4, cost, 1e-3);

    [Theory]
    [InlineData(3, 2, 5, 5, 4.69792, 5079.147)]
    [InlineData(2.5, 2.5, 5, 5, 4.58886, 5089.856)]
    [InlineData(2, 3, 5, 5, 4.41967, 5100.543)]
    [InlineData(3, 2, 10, 5, 7.02481, 5086.720)]
    [InlineData(3, 2, 15, 5, 8.22067, 5090.527)]
    [InlineData(3, 2, 5, 10, 5.12766, 5080.730)]
    public void Kim_figures_2_to_5(
        double testing, double testFix, double fieldFix, double warranty, double time, double cost)
    {
        var (inTesting, inField) = (new TestFixCost(FixCost.Each(testFix)), FixCost.Each(fieldFix));
        var growth = new FailureProcess(GrowthCurve.Of("burr-hatke", 29.0996, 0.2991));
        CostTerm[] costs = [new SetupCost(5000), new TestingCost(testing), inTesting];
        Check(new(growth, [.. costs, new FieldFixCost(inField, warranty)]), time, 1e-5, cost, 1e-3);
    }

    [Theory]
    [InlineData(0.01, 1, 19.7381, 5574.05)]
    [InlineData(0.02, 1, 20.0016, 5414.50)]
    [InlineData(0.03, 1, 20.2887, 5254.74)]
    [InlineData(0.04, 1, 20.6072, 5094.77)]
    [InlineData(0.05, 1, 20.9650, 4934.60)]
    [InlineData(0.06, 1, 21.3748, 4774.24)]
    [InlineData(0.07, 1, 21.8541, 4613.69)]
    [InlineData(0.08, 1, 22.4464, 4452.94)]
    [InlineData(0.09, 1, 23.2027, 4292.02)]
    [InlineData(0.10, 1, 24.2839, 4130.91)]
    [InlineData(0.01, 1.2, 19.6006, 5573.46)]
    [InlineData(0.02, 1.2, 19.7501, 5414.07)]
    [InlineData(0.03, 1.2, 19.9157, 5254.54)]
    [InlineData(0.04, 1.2, 20.0983, 5094.88)]
    [InlineData(0.05, 1.2, 20.2998, 4935.07)]
    [InlineData(0.06, 1.2, 20.5221, 4775.13)]
    [InlineData(0.07, 1.2, 20.7684, 4615.04)]
    [InlineData(0.08, 1.2, 21.0436, 4454.81)]
    [InlineData(0.09, 1.2, 21.3539, 4294.43)]
    [InlineData(0.10, 1.2, 21.7086, 4133.91)]
    public void Huang_tables_1_to_4(double gain, double exponent, double time, double cost) =>
        Check(Papers.Huang(gain, exponent), time, 3e-3, cost, 0.01);

    [Fact]
    public void Yang_example_1() =>
        Check(Papers.YangNtds with { Goal = new() { MinReliability = 0.8, Step = 1 } }, 774, 0, 15000, 50);

    [Theory]
    [InlineData(36, 0.47, 0.21)]
    [InlineData(38, 0.39, 0.14)]
    [InlineData(52, 0.30, 0.02)]
    public void Yang_example_3(double time, double overExpected, double overMargin)
    {
        var risk = Planner.Evaluate(Papers.YangBasic, time).Risk!;
        Assert.Equal(overExpected, risk.OverExpected, 0.005);
        Assert.Equal(overMargin, risk.OverMargin!.Value, 0.005);
    }

    [Theory]
    [InlineData(0.2, 0.15, 36)]
    [InlineData(0.2, 0.1, 36)]
    [InlineData(0.1, 0.1, 43)]
    public void Yang_table_3_with_one_mean_time_throughout(double margin, double risk, double time)
    {
        var goal = new Goal { Step = 1, MinReliability = 0.99, MaxOverrunRisk = risk };
        var plan = Papers.YangGeneral(0.1) with { Risk = new() { Margin = margin }, Goal = goal };
        Assert.Equal(time, Papers.Release(plan).Time);
    }

    [Theory]
    [InlineData(25000, 0.25, null)]
    [InlineData(30000, 0.25, 37.0)]
    [InlineData(30000, 0.2, null)]
    [InlineData(35000, 0.2, 52.0)]
    [InlineData(35000, 0.1, 50.0)]
    [InlineData(40000, 0.1, 61.0)]
    public void Yang_table_4(double budget, double risk, double? time)
    {
        var goal = new Goal { Step = 1, Objective = Objective.MaxReliability, MaxBudgetRisk = risk };
        var plan = Papers.YangGeneral(0.5) with { Risk = new() { Budget = budget }, Goal = goal };
        Assert.Equal(time, (Planner.Decide(plan) as Decision.Release)?.Time);
    }

    private static void Check(Plan plan, double time, double timeWithin, double cost, double costWithin)
    {
        var outlook = Papers.Release(plan);
        Assert.Equal(time, outlook.Time, timeWithin);
        Assert.Equal(cost, outlook.ExpectedCost, costWithin);
    }
}
