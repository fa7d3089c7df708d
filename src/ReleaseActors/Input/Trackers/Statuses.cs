using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Trackers;

/// <summary>What trackers' statuses and severities mean. All words are folded.</summary>
internal static class Statuses
{
    private const string Closed = "closed resolved done fixed verified completed complete released shipped merged "
        + "geschlossen erledigt gelost behoben fertig ferme fermee resolu resolue termine terminee cerrado cerrada "
        + "resuelto resuelta finalizada fechado fechada resolvido concluido chiuso chiusa risolto gesloten opgelost "
        + "zamkniety закрыт закрыта решен решена готово 完了 終了 解決 已关闭 已解决 完成 완료";

    private const string Open = "open opened reopened reopen new todo active confirmed unconfirmed assigned inprogress "
        + "offen neu erneutgeoffnet wiedereroffnet ouvert rouvert abierto abierta reabierto reabierta aberto reaberto";

    private const string Severe = "blocker blocking critical highest urgent immediate showstopper fatal p0 p1 s0 s1 "
        + "sev0 sev1 kritisch bloquant bloquante critique critica critico bloqueante блокирующий критический 致命 緊急 紧急";

    /// <summary>A status that is not known is not closed: counting a bug as open can never give a false go.</summary>
    public static bool IsClosed(string status) => (Words.Of(status) is [_, ..] words && words.All(Closed.Has))
        || Resolutions.IsRejection(status)
        || (Resolutions.IsDismissal(status) && Words.Key(status) != "incomplete");

    public static bool IsOpen(string status) => Open.Has(Words.Key(status));

    public static bool IsSevere(string value) =>
        Words.Of(value) is var words && words.Any(Severe.Has) && !words.Any("non not no".Has);
}
