using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Cells;

/// <summary>The months in the languages that trackers are translated to, whole or cut short.</summary>
internal static class MonthNames
{
    private const int Shortest = 3;

    /// <summary>Folded, and with the commoner language first, since it wins an abbreviation that two share.</summary>
    private static readonly string[] Languages =
    [
        "january february march april may june july august september october november december",
        "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
        "januar februar marz april mai juni juli august september oktober november dezember",
        "janner feber mrz april mei juni juli augustus september oktober november desember",
        "januari februari maart april maj juni juli augusti september oktober november december",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
        "gennaio febbraio mrt aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia",
        "ledna unora brezna dubna kvetna cvn cvc srpna zari rijna listopadu prosince",
        "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik",
        "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
        "январь февраль март апрель маи июнь июль август сентябрь октябрь ноябрь декабрь",
        "一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月",
    ];

    private static readonly Dictionary<string, int> Months = Index();

    /// <summary>The month from 1, or 0 if the word is none.</summary>
    public static int Find(string word) => Months.GetValueOrDefault(Words.Fold(word));

    private static Dictionary<string, int> Index()
    {
        var months = new Dictionary<string, int>();
        foreach (var names in Languages.Select(language => language.Split(' ')))
        {
            for (var month = 0; month < names.Length; month++)
            {
                for (var length = Math.Min(Shortest, names[month].Length); length <= names[month].Length; length++)
                {
                    months.TryAdd(names[month][..length], month + 1);
                }
            }
        }

        return months;
    }
}
