using System.Text.Json;
using ReleaseActors.Output.Text;
using ReleaseModels.Planning;
using ReleaseModels.Solving;

namespace ReleaseActors.Output.Json;

/// <summary>A plan's results as JSON members, by the table of results. A dotted name is an object's member.</summary>
internal static class ResultsJson
{
    /// <param name="json">The writer, inside the plan's object.</param>
    /// <param name="plan">The plan; null if no curve fits.</param>
    /// <param name="outlook">Its answer. Without one, every member is null.</param>
    /// <param name="words">For the release date.</param>
    /// <param name="writeMore">Given the name of each object that is not null, adds any further members to it.</param>
    public static void Write(
        Utf8JsonWriter json, Plan? plan, Outlook? outlook, TimeWords words, Action<string> writeMore)
    {
        var table = Results.Table(outlook?.CostTerms.Keys ?? [], []);
        foreach (var group in table.GroupBy(result => result.Name.Split('.')[0]))
        {
            var first = group.First();
            if (first.Name == group.Key)
            {
                json.Number(first.Name, ValueOf(first));
            }
            else
            {
                json.ObjectOrNull(group.Key, first.IsOfRisk ? outlook?.Risk : (object?)outlook, _ =>
                {
                    foreach (var result in group)
                    {
                        json.Number(result.Name[(group.Key.Length + 1)..], ValueOf(result));
                    }

                    writeMore(group.Key);
                });
            }

            if (first == Results.ReleaseTime)
            {
                json.Date("release_date", words, outlook?.Time);
            }
            else if (first == Results.ExpectedCost && outlook is not { CostTerms.Count: > 0 })
            {
                json.ObjectOrNull("cost_terms", outlook, _ => { });
            }
        }

        double? ValueOf(Result result) => outlook is null ? null : result.Of(ReleaseFigures.Of(plan!, outlook));
    }
}
