using System.IO.Compression;
using System.Text;

namespace ReleaseActors.Tests.Input;

/// <summary>Exports as HTML and XML, and OpenDocument's workbooks.</summary>
public class MarkupTests
{
    private const string OpenDocument = """
        <office:document xmlns:office="urn:o" xmlns:table="urn:t" xmlns:text="urn:x"><office:body><office:spreadsheet>
        <table:table table:name="Cover"><table:table-row><table:table-cell><text:p>Test log</text:p></table:table-cell>
        </table:table-row></table:table><table:table table:name="Log">
        <table:table-row><table:table-cell table:number-columns-repeated="2"/><table:table-cell><text:p>Key</text:p>
        </table:table-cell><table:table-cell><office:annotation><text:p>Not due</text:p></office:annotation>
        <text:p>Created</text:p></table:table-cell></table:table-row>ROWS
        <table:table-row table:number-rows-repeated="1048000"><table:table-cell table:number-columns-repeated="16384"/>
        </table:table-row></table:table></office:spreadsheet></office:body></office:document>
        """;

    private const string OpenRow = """
        <table:table-row><table:table-cell table:number-columns-repeated="2"/>
        <table:table-cell><text:p>A-{id}</text:p></table:table-cell>
        <table:table-cell office:date-value="{day}"><text:p>1/2/03</text:p></table:table-cell></table:table-row>
        """;

    [Theory]
    [InlineData(
        "<!DOCTYPE html><html><style>td{}</style><table><tr><td>Displaying 12 issues<td><table>"
        + "<tr><th>T<th>Key<th colspan=2>Summary<th>Created</tr>ROWS</table></table><script>'<td>'</script>",
        "<tr><td><img alt=Bug><td><a>A-{id}</a><td>a &amp; b<td><table><tr><td>x</table><td><time>{day}</time>&nbsp;")]
    [InlineData(
        "\n<!-- RSS -->\n<rss version='0.92'><channel><issue start='0' total='12'/>ROWS</channel></rss>",
        "<item><key id='1'>A-{id}</key><labels><label>a</label></labels><created>{day}</created></item>")]
    [InlineData(
        "<?xml version='1.0'?><!DOCTYPE bugzilla SYSTEM 'http://bugs.invalid/bugzilla.dtd'><bugzilla>ROWS</bugzilla>",
        "<bug><bug_id>{id}</bug_id><creation_ts>{day} 10:00:00 -0700</creation_ts><delta_ts>{day}</delta_ts></bug>")]
    [InlineData(
        "<?xml version='1.0'?><Workbook xmlns='urn:s' xmlns:ss='urn:s'><Worksheet ss:Name='Bugs'><Table><Row><Cell>"
        + "<Data>Id</Data></Cell><Cell ss:Index='3'><Data>Date Submitted</Data></Cell></Row>"
        + "ROWS</Table></Worksheet></Workbook>",
        "<Row><Cell><Data ss:Type='Number'>{id}</Data></Cell><Cell/><Cell><Data>{day}</Data></Cell></Row>")]
    [InlineData(OpenDocument, OpenRow)]
    public void Markup_is_read_as_its_table(string page, string row) =>
        Assert.Equal(Export.Twelve, Sample.Read(Filled(page, row)).Span());

    [Fact]
    public void So_is_an_ods_workbook()
    {
        using var file = new MemoryStream();
        using (var archive = new ZipArchive(file, ZipArchiveMode.Create))
        {
            using var content = archive.CreateEntry("content.xml").Open();
            content.Write(Encoding.UTF8.GetBytes(Filled(OpenDocument, OpenRow)));
        }

        Assert.Equal(Export.Twelve, Sample.Read(file.ToArray()).Span());
        Assert.Equal(Export.Twelve, Sample.Read(file.ToArray(), "sheet=log").Span());
    }

    [Fact]
    public void Xml_says_when_it_is_cut_short()
    {
        var page = Filled(
            "<issues total_count='99'>ROWS</issues>", "<issue><id>{id}</id><created_on>{day}</created_on></issue>");
        Assert.Equal("partial-export", Assert.Single(Sample.Read(page).Warnings).Code);
        Assert.Contains("not valid XML", Sample.Refusal(page[..^30]));
    }

    [Theory]
    [InlineData("<!DOCTYPE r [<!ENTITY x SYSTEM 'file:///secret'>]><r><item><created>&x;</created></item></r>",
        "not valid XML")]
    [InlineData("<html><body><form>Sign in</form></body></html>", "no table of bugs")]
    [InlineData("<project><name>x</name></project>", "no list of bugs")]
    public void Other_markup_is_refused_and_no_entity_is_fetched(string page, string cause) =>
        Assert.Contains(cause, Sample.Refusal(page));

    [Fact]
    public void Endless_nesting_is_refused()
    {
        Assert.Contains(
            "nested more than", Sample.Refusal("<rss><item>" + string.Concat(Enumerable.Repeat("<a>", 100_000))));
        Assert.Contains(
            "no table", Sample.Refusal("<html>" + string.Concat(Enumerable.Repeat("<table><tr><td>", 100_000))));
    }

    private static string Filled(string page, string row) => page.Replace("ROWS", string.Concat(Export.Rows(row)));
}
