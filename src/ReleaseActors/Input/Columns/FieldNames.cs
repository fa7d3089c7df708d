using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Columns;

/// <summary>What a column says of each bug in a list of them.</summary>
internal enum Field
{
    Unknown,

    /// <summary>The release in which it was found.</summary>
    Version,

    /// <summary>The release or sprint in which it is to be fixed.</summary>
    Milestone,

    Type,
    Labels,

    /// <summary>Its state, or how it was resolved.</summary>
    Status,

    Severity,
    Id,
    Title,
    Person,
}

/// <summary>What trackers call their fields. A column under any other name is judged by its values.</summary>
internal static class FieldNames
{
    private const string Types = "type typ tipo tipus tyyppi tur soort rodzaj kind typename issuetype workitemtype "
        + "worktype tickettype tracker fronta typedeticket typededemande vorgangstyp tipodeincidencia tipodeitem "
        + "tipoditicket typzagadnienia issuetypename pelacak "
        + "トラッカー 課題タイプ 種別 问题类型 类型 類型 跟踪 追蹤標籤 유형 тип типзадачи трекер";

    private const string Labels = "labels label labelnames labelsname tags keywords etiquettes etiquetas etichette "
        + "stichworter etykiety метки теги ラベル 标签";

    private const string Ids = "id iid key no nr num number numero nummer numer ref reference ticket cle schlussel "
        + "clave chave номер ключ 番号 编号 編號 번호";

    private const string Targets = "fix target ziel losung cible corrig previst 対象 修正 目标 修复";

    private static readonly (Field Field, string Stems)[] ByStem =
    [
        (Field.Milestone, "milestone meilenstein jalon hito sprint iteration マイルストーン 里程碑"),
        (Field.Version, "versi versa wersj verz surum release build верси версі バージョン 版本 버전"),
        (Field.Status, "status state resol reason disposition losung statut etat estado situac stato risol stav "
            + "oplossing rozwiaz durum статус состоян резолюц решени ステータス 状態 状态 狀態 解決 解决 상태 해결"),
        (Field.Severity, "sever prior schwere gravi ernst серьезн важност приоритет 重要度 優先度 严重 优先 심각"),
        (Field.Person, "assign reporter author autor auteur owner creator tester user relator 担当 作成者"),
        (Field.Title, "summary title subject descri titel titre titul titol onderwerp assunto asunto sujet resum "
            + "thema temat zusammenfass beschreib oggetto тема описан 題名 要約 件名 概要 主题 标题 제목"),
    ];

    /// <summary>Whether one of its words is "type", though not of what.</summary>
    public static bool SaysType(string name) => Words.Of(name).Any(Types.Has) || Words.HasStem(name, "タイプ 类型 類型 유형");

    public static Field Of(string name)
    {
        var words = Words.Of(name);
        var key = string.Concat(words);
        if (name is "#" or "№" or "Nº" or "N°" || (words is [.., var last] && Ids.Has(last)))
        {
            return Field.Id;
        }

        var field = Types.Has(key) ? Field.Type
            : Labels.Has(key) ? Field.Labels
            : key == "foundin" ? Field.Version
            : Array.Find(ByStem, entry => Words.HasStem(name, entry.Stems)).Field;
        return field == Field.Version && Words.HasStem(name, Targets) ? Field.Milestone : field;
    }
}
