using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Columns;

/// <summary>What the words in the header of a column of dates say of them, by their stems.</summary>
internal static class DateNames
{
    private const string Found = "creat open submi report log raise found find detect discover file enter entry "
        + "observ identif occur record regist receiv added cree ouver signal soumi decouv erstell angeleg gemeld meld "
        + "erfass eroffn gefund entdeck cread alta apert envi cria abert cadastr segnal aangema gemaakt ingedien "
        + "utworz zglosz vytvo zaloz skapa oprett opprett luotu olustur letrehoz созда створ открыт обнаруж регистр "
        + "作成 登録 起票 発生 発見 検出 報告 创建 建立 提交 发现 报告 생성 등록 발견 접수";

    private const string Closed = "clos resol fix solv done complet ferm clot corrig geschloss abschluss erledig "
        + "gelost behob cerr cierre resuel fechado fechamento conclu encerr chius risol geslot opgelost zamkn rozwiaz "
        + "uzavr vyres stang lukk sulje kapa cozu lezar закры решен исправ заверш закри 完了 解決 修正 关闭 解决 完成 "
        + "완료 해결 종료";

    private const string Changed = "updat chang modif edit last delta verif retest reopen assign approv merg export "
        + "view pulled jour geand ander aktualis actualiz atualiz alterad aggiorn gewijzig bijgewerk zmien zmodyf "
        + "aktualiz zmen uppdat opdat oppdat paivit guncel modosit обнов измен оновл 更新 対応 修改 수정 변경";

    /// <summary>Days that may be still to come.</summary>
    private const string Planned = "finish end due target deadline plan start releas deploy echeanc fallig beginn "
        + "venc fin inicio scaden срок 終了 期日 期限 開始 截止 开始";

    private const string Hoped = "expect estim schedul forecast requir geplant soll prevu previst ожида план 予定 计划";

    /// <summary>Whether it is the day on which a bug was found or filed.</summary>
    public static bool SaysFound(string name) => Words.HasStem(name, Found) && !SaysLater(name);

    /// <summary>Whether it is the day of something that came after, such as a fix.</summary>
    public static bool SaysLater(string name) => Says(name, $"{Closed} {Changed} {Planned}");

    /// <summary>Whether it is the day on which something was really done to a bug, and not one that is due.</summary>
    public static bool SaysDone(string name) => Says(name, $"{Closed} {Changed}") && !Says(name, $"{Planned} {Hoped}");

    /// <summary>Whether it is the day on which a bug was resolved or closed.</summary>
    public static bool SaysClosed(string name) => Says(name, Closed) && SaysDone(name);

    private static bool Says(string name, string stems)
    {
        // "Jour" is a day, and "mise à jour" an update. "Fin" is an end, and "finding" is not.
        var words = Words.Of(name);
        var others = words.Where(
            word => (word != "jour" || words.Contains("a")) && !word.StartsWith("find", StringComparison.Ordinal));
        return Words.HasStem(string.Join(' ', others), stems);
    }
}
