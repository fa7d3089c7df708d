using static ReleaseActors.Tests.Input.Sample;

namespace ReleaseActors.Tests.Input;

public class TrackerTests
{
    /// <summary>Two bugs on 28 February 2024, none on the leap day, and one on 1 March.</summary>
    private const string Bugs = "from 2024-02-28 1:2 2:0 3:1";

    private const string Mixed = "Issue key,Issue Type,Labels,Labels,Created\nA-1,Bug,ui,,2024-02-28\n"
        + "A-2,Story,ui,,2024-02-29\nA-3,Defect,db,ui,2024-02-28\nA-4,Bug,db,,2024-03-01\n";

    [Theory]
    [InlineData("Created", "28/Feb/24 12:14 AM", "01/Mar/24 11:59 PM")]
    [InlineData("Création", "28/févr./24 7:31 PM", "01/mars/24 7:31 PM")]
    [InlineData("Erstellt", "28.02.2024 07:59", "01.03.2024 23:59")]
    [InlineData("Erstellt", "28/Feb/24 07:59", "01/Mär/24 23:59")]
    [InlineData("Creada", "28 de febrero de 2024", "mar., 1 de marzo de 2024")]
    [InlineData("Created Date", "2/28/2024 7:31:05 PM", "3/1/2024 12:00:00 AM")]
    [InlineData("Created", "28/02/24", "01/03/24")]
    [InlineData("Created At (UTC)", "2024-02-28 22:51:07", "2024-03-01 00:00:00")]
    [InlineData("creation_time", "2024-02-28T23:59:59-08:00", "2024-03-01T00:00:00.000+1400")]
    [InlineData("Opened", "Wed Feb 28 10:15:00 UTC 2024", "Fri Mar 1 10:15:00 +0100 2024")]
    [InlineData("Date found", "February 28th, 2024", "March 1st, 2024")]
    [InlineData("作成日", "2024/02/28 21:14", "2024年3月1日")]
    [InlineData("创建日期", "28/二月/24 9:00 上午", "01/三月/24 9:00 下午")]
    [InlineData("Создано", "28/фев/24 10:00", "01/мар/24 10:00")]
    [InlineData("Created", "45350.99", "45352")]
    [InlineData("created_at", "1709164799", "1709251200000")]
    [InlineData("date", "20240228", "20240301")]
    [InlineData("time", "2024-02-28 10:00", "2024-03-01 10:00")]
    public void Dates_are_taken_as_written_in_every_spelling(string header, string first, string last)
    {
        var rows = $"\"a,\nb\",2025-01-01,\"{last}\"\nTotal,2025-01-01,\"{first}\"\n# 3,2025-01-01,\"{first}\"\n";
        Assert.Equal(Bugs, Read($"Summary,Updated,{header}\n{rows}").Summary());
    }

    [Theory]
    [InlineData("shift_jis", "#,トラッカー,作成日", "2024/02/28", "2024/03/01")]
    [InlineData("windows-1252", "Clé;Résumé;Création", "28/févr./24", "01/mars/24")]
    [InlineData("windows-1252", "Key;Summary;Created", "28/févr./24", "01/mars/24")]
    [InlineData("windows-1251", "#;Тема;Создано", "28.02.2024", "01.03.2024")]
    [InlineData("gbk", "#,主题,创建于", "2024-02-28", "2024-03-01")]
    public void A_code_page_is_known_by_the_words_that_it_makes(
        string encoding, string header, string first, string last)
    {
        var s = header.Contains(';') ? ';' : ',';
        var text = $"{header}\n1{s}x{s}{last}\n2{s}x{s}{first}\n3{s}x{s}{first}\n";
        Assert.Equal(Bugs, Read(In(encoding, text)).Summary());
    }

    [Theory]
    [InlineData("""[{"createdAt":"2024-03-01T00:00:00Z","title":"\ud83d"},{"createdAt":"2024-02-28T00:00:00Z"},"""
        + """{"createdAt":"2024-02-28T23:00:00Z"}]""")]
    [InlineData("""[{"milestone":{"created_at":"2020-01-01"},"created_at":"2024-03-01"},"""
        + """{"created_at":"2024-02-29","pull_request":{}}][{"created_at":"2024-02-28"},"""
        + """{"created_at":"2024-02-28"}]""")]
    [InlineData("""[[{"created_at":"2024-03-01"}],[],[{"created_at":"2024-02-28"},{"created_at":"2024-02-28"}]]""")]
    [InlineData("""{"total":3,"issues":[{"fields":{"created":"2024-03-01"}},{"fields":{"created":"2024-02-28"}},"""
        + """{"fields":{"created":"2024-02-28"}}],"names":{"a":[1]}}""")]
    [InlineData("""{"count":3,"value":[{"fields":{"System.CreatedDate":"2024-03-01"}},"""
        + """{"fields":{"System.CreatedDate":"2024-02-28"}},{"fields":{"System.CreatedDate":"2024-02-28"}}]}""")]
    [InlineData("""{"labels":[{"name":"bug"}],"createdAt":"2024-03-01"} {"labels":[],"createdAt":"2024-02-28"} """
        + """{"createdAt":"2024-02-28"}""")]
    [InlineData("Project: App   Query: All bugs\nID,Work Item Type,Count,Created Date\n1,Bug,7,3/1/2024\n"
        + "2,Bug,7,2/28/2024\n3,Bug,7,2/28/2024\n")]
    [InlineData("2024-02-28\n2024-02-28\n2024-03-01\n")]
    [InlineData("Created\n2024-02-28\n2024-02-28\n2024-03-01\nExported on 17 June 2024\n")]
    [InlineData("Created,Time Spent\n2024-02-28,60\n2024-02-28,90\n2024-03-01,95\n")]
    [InlineData("ID,Date,Hour\n1,2024-02-28,10\n2,2024-02-28,15\n3,2024-03-01,9\n")]
    [InlineData("Date,Created,Resolved\n2024-02-28,2,0\n2024-02-29,0,1\n2024-03-01,1,2\n")]
    [InlineData("date,count\n2024-03-01,1\n2024-02-28,2\n")]
    [InlineData("Day;Total\n28.02.2024;2\n29.02.2024;2\n01.03.2024;3\n")]
    public void Every_shape_of_export_gives_the_same_days(string text) => Assert.Equal(Bugs, Read(text).Summary());

    [Theory]
    [InlineData("windows-1252", "Café")]
    [InlineData("windows-1251", "Сбои")]
    [InlineData("gbk", "崩溃")]
    public void Prose_in_a_code_page_never_swallows_a_separator(string encoding, string title)
    {
        var text = $"Summary,Type,Created\n{title},Bug,2024-02-28\n{title},Bug,2024-02-28\n{title},Bug,2024-03-01\n";
        Assert.Equal(Bugs, Read(In(encoding, text)).Summary());
    }

    [Fact]
    public void Stories_beside_bugs_bring_a_warning_whose_option_removes_them()
    {
        Assert.Contains("--where \"Issue Type=Bug,Defect\"", Assert.Single(Read(Mixed).Warnings).Message);
        var reading = Read(Mixed, "where=Issue Type=Bug,Defect");
        Assert.Equal(Bugs, reading.Summary());
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Conditions_all_apply_and_look_in_repeated_columns_and_lists()
    {
        Assert.Equal("from 2024-02-28 1:2", Read(Mixed, "where=[\"labels=ui\", \"issue type=bug,defect\"]").Summary());
        const string Labelled = """
            [{"labels":[{"name":"ui"},{"name":"bug"}],"createdAt":"2024-03-01"},{"labels":[],"createdAt":"2024-03-09"}]
            """;
        Assert.Equal("from 2024-03-01 1:1", Read(Labelled, "where=labels=bug").Summary());
        Assert.Contains("\"Story\"", Refusal(Mixed, "where=Issue Type=Bugg"));
        Assert.Equal("unmatched-value", Assert.Single(Read(Mixed, "where=Issue Type=Bug,Defekt").Warnings).Code);
    }

    [Theory]
    [InlineData("from=2024-02-27&to=2024-03-02", "from 2024-02-27 1:0 2:2 3:1 4:1 5:0")]
    [InlineData("from=2024-02-29&to=2024-02-29", "from 2024-02-29 1:1")]
    [InlineData("per=week&from=2024-02-22&to=2024-03-06", "from 2024-02-22 1:2 2:2")]
    [InlineData("per=week&from=2024-02-22", "from 2024-02-22 1:2 1.286:2")]
    [InlineData("per=month&from=2024-02-01&to=2024-03-31", "from 2024-02-01 0.9528:3 1.971:1")]
    public void Both_end_days_count_and_an_unfinished_period_is_shorter(string options, string expected) =>
        Assert.Equal(expected, Read(Mixed, options).Summary());

    [Theory]
    [InlineData("date,count\n2024-01-01,8\n2024-01-08,5\n2024-01-22,2\n", "from 2024-01-01 1:8 2:5 3:0 4:2")]
    [InlineData("date,count\n2024-01-05,8\n2024-01-12,5\n", "from 2023-12-30 1:8 2:5")]
    [InlineData("week starting,count,effort\n2024-01-07,8,3\n2024-01-14,5,4\n", "from 2024-01-07 1:8/3 2:5/4")]
    [InlineData("week,bugs\n2024-W01,8\n2024-W02,5\n", "from 2024-01-01 1:8 2:5")]
    [InlineData("month,bugs\n2024-01,8\n2024-02,5\n2024-04,2\n", "from 2024-01-01 1.019:8 1.971:5 2.99:0 3.975:2")]
    [InlineData("month,bugs\nJan-24,8\nFeb-24,5\n", "from 2024-01-01 1.019:8 1.971:5")]
    [InlineData("date,total\n2024-03-31,14\n2024-02-29,13\n2024-01-31,8\n", "from 2024-01-01 1.019:8 1.971:5 2.99:1")]
    [InlineData("date,total\n2024-01-01,8\n2024-01-02,9\n2024-01-05,12\n", "from 2024-01-01 1:8 2:1 5:3")]
    public void Weekly_and_monthly_rows_are_intervals_and_not_single_days(string text, string expected) =>
        Assert.Equal(expected, Read(text).Summary());

    [Theory]
    [InlineData("Created\n01/02/2024\n05/03/2024\n", "1 February 2024", "2 January 2024", "--date-format")]
    [InlineData("Created\n24/02/26\n24/02/27\n24/03/01\n", "--date-format ymd")]
    [InlineData("Created\n28/02/2024\n02/29/2024\n", "line 3", "line 2")]
    [InlineData("Bug ID,Summary,Changed\n1,a,2024-03-01\n2,b,2024-03-02\n", "Changed", "Opened")]
    [InlineData("Key,Wann\nA-1,2024-03-01\nA-2,2024-03-02\n", "--date-column Wann")]
    [InlineData("Key,Created\nA-1,2024-03-01\nA-2,\nA-3,2024-03-02\n", "line 3", "empty")]
    [InlineData("Key,Created\nA-1,2024-03-01\nA-2,2024-02-30\n", "line 3", "not a date")]
    [InlineData("Summary,Updated,Created\nfoo, bar,2025-01-01,2024-06-15\nx,2025-01-01,2024-06-16\n"
        + "", "line 2", "more cells")]
    [InlineData("Date,Status,Treffer\n2024-03-01,ok,8\n2024-03-02,ok,5\n", "--count-column Treffer")]
    [InlineData("date,Treffer\n2024-03-01,8\n2024-03-02,5\n", "--count-column Treffer")]
    public void Dates_that_are_in_doubt_are_refused(string text, params string[] named) =>
        Assert.All(named, part => Assert.Contains(part, Refusal(text)));

    [Theory]
    [InlineData("dmy", "2024-02-01")]
    [InlineData("%m/%d/%Y", "2024-01-02")]
    [InlineData("dd/MM/yyyy HH:mm", "2024-02-01")]
    public void A_date_format_settles_the_order(string format, string first) =>
        Assert.StartsWith(
            $"from {first}", Read("Created\n01/02/2024\n05/03/2024\n", $"date_format={format}").Summary());

    [Fact]
    public void A_trickle_before_testing_and_an_unfinished_week_are_pointed_out()
    {
        var march = Enumerable.Range(0, 60).Select(i => $"2024-03-{1 + (i % 20):00}\n");
        var text = "Created\n2023-01-10\n2023-06-01\n" + string.Concat(march);
        Assert.Contains("--from 2024-03-01", Assert.Single(Read(text).Warnings).Message);
        Assert.Contains("--to 2024-03-14", Assert.Single(Read(text, "from=2024-03-01&per=week").Warnings).Message);
    }

    [Fact]
    public void Overlapping_and_cut_off_exports_are_pointed_out()
    {
        var overlapping = "Key,Created\nA-1,2024-03-01\nA-2,2024-03-01\nA-1,2024-03-01\n";
        Assert.Equal("repeated-bugs", Assert.Single(Read(overlapping).Warnings).Code);
        var thousand = string.Concat(Enumerable.Range(0, 1000).Select(i => $"A-{i},2024-03-01\n"));
        Assert.Equal("export-limit", Assert.Single(Read("Key,Created\n" + thousand).Warnings).Code);
    }
}
