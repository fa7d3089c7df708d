using ReleaseActors.Input;

namespace ReleaseActors.Tests.Input;

/// <summary>Exports that look like something else.</summary>
public class MisreadExportTests
{
    [Theory]
    [InlineData("Nr,Vinkje,Aangemaakt op,Tekst", "{id},x,{day},\"a; b\n\nt; count\n1; 2\n3; 4\nend\"")]
    [InlineData("id,sprint,new,doing,done", "{id},,{day},{later},{later}")]
    [InlineData("id,title,created_at;;", "{id},x,{day};;", "\"{id},\"\"x, y\"\",{day}\";;")]
    [InlineData("id;title;created", "{id};x;{day}", "\"{id};\"\"x; y\"\";{day}\"")]
    [InlineData("id,title,created;", "{id},x,{day};", "\"{id},\"\"x\";\" y\"\",{day}\"")]
    public void The_bugs_are_found_in_spite_of_appearances(string header, string row, params string[] others) =>
        Assert.Equal(12 + 2 * others.Length, Sample.Read(Export.Of(header, row, others)).History.Data.Failures);

    [Theory]
    [InlineData("tickets", 10)]
    [InlineData("issues", 100_000)]
    public void A_dumps_bugs_are_told_from_its_comments(string name, int comments)
    {
        var earlier = Enumerable.Repeat(
            $$"""{"issue":1,"text":"{{new string('x', 80)}}","created_on":"2020-01-01"}""", comments);
        var bugs = Export.Rows("""{"id":{id},"title":"x","status":"new","created_on":"{day}"}""");
        var (first, last) = (string.Join(',', earlier), string.Join(',', bugs));
        var dump = $$"""{"comments":[{{first}}],"meta":{"a":1},"{{name}}":[{{last}}]}""";
        Assert.Equal(Export.Twelve, Sample.Read(dump).Span());
    }

    [Theory]
    [InlineData("Problemos tipas type", "Triktis", "Test Execution")]
    [InlineData("Тип запроса", "Ошибка в программе", "Тест")]
    [InlineData("Category", "Mail outage", "Access request", "Password reset")]
    [InlineData("Kategorie", "Software-Problem", "Neues Konto")]
    public void Other_work_among_the_bugs_is_warned_of_with_a_filter_that_leaves_the_bugs(
        string column, string bug, params string[] others)
    {
        var doubt = Assert.Single(Typed(column, bug, others).Doubts, doubt => doubt.Code == "not-only-bugs");
        Assert.Equal(12, doubt.Suggestions[0].Failures);
    }

    [Theory]
    [InlineData("Aufgabe", "Epic", "Testfall", "Teilaufgabe")]
    [InlineData("Задача", "Эпик", "Подзадача")]
    [InlineData("Tâche", "Épopée", "Sous-tâche", "Cas de test")]
    public void An_export_with_no_bug_is_offered_no_filter(string first, params string[] others)
    {
        var doubt = Assert.Single(Typed("Type", first, others).Doubts, doubt => doubt.Code == "not-only-bugs");
        Assert.Equal((true, 0), (doubt.Text.Contains("right export"), doubt.Suggestions.Length));
    }

    [Theory]
    [InlineData("Typ", "Funktionsfehler", "Leistung", "Darstellung")]
    [InlineData("種別", "機能不具合", "性能問題", "表示崩れ")]
    [InlineData("Component", "Accounts", "Search", "Passwords")]
    public void Classes_of_defect_are_not_taken_for_other_work(string column, string first, params string[] others) =>
        Assert.DoesNotContain(Typed(column, first, others).Doubts, doubt => doubt.Code == "not-only-bugs");

    [Theory]
    [InlineData("#,Subject,Beginn,Erledigt", "{id},x,{day},{later}", "--date-column Beginn (12 failures)")]
    [InlineData("#,Subject,Closed", "{id},x,{later}", "Export it again")]
    public void An_earliest_date_under_another_name_is_offered(string header, string row, string advice) =>
        Assert.Contains(advice, Sample.Refusal(Export.Of(header, row)));

    [Fact]
    public void Row_numbers_are_not_times_and_ids_are_not_gaps()
    {
        Assert.Contains("--time-column x --kind gaps", Sample.Refusal("t,x\n1,2.5\n2,0.7\n3,4.1\n4,9.9\n5,3.3\n"));
        Assert.DoesNotContain("gaps (", Sample.Refusal("4711\n4712\n4715\n4716\n4720\n"));
        Assert.DoesNotContain(
            "--kind", Sample.Refusal("4711,crash,3\n4712,hang,1\n4715,typo,2\n4716,crash,3\n4720,slow,1\n"));
        var headless = Sample.Read(string.Join('\n', Export.Rows("4{id},crash,{day},3", "4{id},hang,{day},1")));
        Assert.DoesNotContain(headless.Warnings, warning => warning.Message.Contains("--count-column"));
    }

    [Fact]
    public void A_skipped_row_that_looks_like_data_is_warned_of()
    {
        Assert.Contains(
            Sample.Read(Export.Of("id,title,created", "{id},x,{day}", "A{id}|x|{day}")).Warnings, IsDropped);
        Assert.DoesNotContain(
            Sample.Read(Export.Of("id,title,created", "{id},x,{day}", "Second round")).Warnings, IsDropped);

        static bool IsDropped(ReleaseModels.Warning warning) => warning.Code == "dropped-rows";
    }

    [Theory]
    [InlineData(20, "[ROWS]", """{"iid":ID,"created_at":"2025-03-03"}""", true)]
    [InlineData(20, "[ROWS]", """{"id":ID,"created_at":"2025-03-03"}""", false)]
    [InlineData(
        200, """{"count":200,"value":[ROWS]}""", """{"id":ID,"fields":{"System.CreatedDate":"2025-03-03"}}""", true)]
    [InlineData(200, """{"total":200,"issues":[ROWS]}""", """{"id":ID,"fields":{"created":"2025-03-03"}}""", false)]
    public void One_default_page_of_an_api_may_be_cut(int rows, string reply, string record, bool isWarned)
    {
        var records = Enumerable.Range(1, rows).Select(id => record.Replace("ID", $"{id}"));
        var warnings = Sample.Read(reply.Replace("ROWS", string.Join(',', records))).Warnings;
        Assert.Equal(isWarned, warnings.Any(warning => warning.Code == "export-limit"));
    }

    [Fact]
    public void A_reply_of_ids_alone_says_what_to_ask_for() =>
        Assert.Contains(
            "fields=created", Sample.Refusal("""{"issues":[{"id":"10001"},{"id":"10002"}],"isLast":true}"""));

    private static Reading Typed(string column, string first, string[] others) => Sample.Read(
        Export.Of($"Key,{column},Created", $"A-{{id}},{first},{{day}}",
            [.. others.Select(type => $"A-{{id}},{type},{{day}}")]));
}
