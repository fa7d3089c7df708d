using ReleaseActors.Input.Text;

namespace ReleaseActors.Input.Trackers;

/// <summary>What trackers call bugs, and what they call other work. All words are folded.</summary>
internal static class IssueTypes
{
    private const string Bugs = "bug bugs bugg bugfix defect defects fault fehler bogue anomalie anomalia defaut "
        + "defeito defecto difetto erro errore errores fallo falha segnalazione fout blad chyba hata hiba fejl feil "
        + "fel virhe ohjelmointivirhe greska napaka eroare "
        + "ошибка дефект баг помилка грешка σφάλμα lỗi バグ 不具合 障害 缺陷 "
        + "kesalahan klaida viga 故障 错误 錯誤 臭蟲 버그 결함 오류";

    /// <summary>Kinds of bug, which are counted with the bugs but do not prove that the other rows are not.</summary>
    private const string Kinds = "failure error incident incidencia regression crash problem vulnerability";

    /// <summary>How hand-kept logs class their defects, under a header such as "Type".</summary>
    private const string Classes = "functional functionality ui gui ux performance logic interface security "
        + "usability cosmetic data design code coding compatibility integration configuration validation other";

    private const string Requests = "story stories task tasks subtask epic feature features enhancement enhancements "
        + "improvement wish wishlist suggestion proposal idea spike chore feat aufgabe unteraufgabe verbesserung "
        + "erweiterung wunsch funktion tache recit evolution amelioration fonctionnalite historia tarea tareas mejora "
        + "funcionalidad funcionalidade tarefa melhoria funzionalita miglioramento attivita compito taak verbetering "
        + "wens zadanie funkcja ulepszenie ukol pozadavek vylepseni ozellik gorev iyilestirme fejlesztes feladat "
        + "funktionalitet uppgift opgave oppgave funksjon ominaisuus tehtava задача история улучшение доработка "
        + "fitur tugas пожелание завдання 機能 要望 改善 タスク ストーリー 任务 任務 故事 功能 需求 改进 새기능 기능 작업 개선";

    /// <summary>Other work in a column of types or labels. Elsewhere these may name a team or a component.</summary>
    private const string Chores = "support question documentation docs backlog requirement request discussion "
        + "refactor refactoring unterstutzung frage assistance soporte suporte supporto wsparcie podpora destek "
        + "tamogatas tuki поддержка підтримка サポート 支持 支援 지원";

    /// <summary>What a tracker puts before a type to name a part of one.</summary>
    private const string Parts = "sub sous unter teil pod под deel sotto under ali del alt al 子 サブ 하위";

    /// <summary>How the names of epics, and of the types that a test manager adds, begin in most languages.</summary>
    private const string Epics = "epic epik epop эпик епік エピック 史诗 长篇故事 에픽 initiativ iniciativ",
        Tests = "test тест prueba essai precond vorbeding テスト 测试 測試 테스트";

    /// <summary>What users ask of a service desk, beside reporting incidents.</summary>
    private const string Asking =
        "request demande solicit anfrage antrag richiest aanvra wniosek запрос заявк 依頼 申請 申请",
        Services = "access account password reset onboard acces compte passe cuenta contrasena senha zugang zugriff "
            + "konto passwort kennwort доступ учетн парол パスワード アカウント 密码 账号 权限";

    /// <summary>Words that may stand beside a type without changing it, as in "New feature" or "kind/bug".</summary>
    private const string Qualifiers = "new user sub request report type kind nouvelle nueva nova neue новая";

    public static bool IsBug(string value) => Words.Of(value).Any(Bugs.Has) && !Resolutions.IsRejection(value);

    public static bool IsBugOfAKind(string value) => IsBug(value) || Words.Of(value).Any(Kinds.Has);

    public static bool IsDefectClass(string value) => Words.Of(value).Any(Classes.Has);

    public static bool IsOtherWork(string value) =>
        !IsBugOfAKind(value) && Words.Of(value).Any(word => Requests.Has(word) || Chores.Has(word));

    /// <summary>The same in a column of types, where a subtask, an epic or a test can be nothing else.</summary>
    public static bool IsOtherType(string value) => IsOtherWork(value)
        || (!NamesAFault(value) && (Words.HasStem(value, $"{Epics} {Tests}") || Words.Of(value).Any(IsPartOfWork)));

    /// <summary>Whether a word for a fault is in it, alone or in a compound.</summary>
    public static bool NamesAFault(string value) => IsBugOfAKind(value) || Words.Of(value).Any(word => word == "issue"
        || $"{Bugs} problem probleme problema проблема 问题 問題 문제".Split(' ').Any(
            bug => (bug.Length > 4 || bug[0] >= '\u3000') && word.Contains(bug, StringComparison.Ordinal)));

    public static bool IsAsked(string value) => !NamesAFault(value) && Words.HasStem(value, Asking);

    public static bool IsService(string value) => !NamesAFault(value) && Words.HasStem(value, $"{Asking} {Services}");

    /// <summary>Whether the value says "bug" and nothing else, so that it means so under any header.</summary>
    public static bool IsPlainlyBug(string value) => IsOnly(value, Bugs);

    /// <summary>The same for a feature or a task.</summary>
    public static bool IsPlainlyRequest(string value) => IsOnly(value, Requests);

    private static bool IsPartOfWork(string word) =>
        Parts.Split(' ')
            .Any(part => word.StartsWith(part, StringComparison.Ordinal) && Requests.Has(word[part.Length..]));

    private static bool IsOnly(string value, string list) =>
        Array.FindAll(Words.Of(value), word => !Qualifiers.Has(word)) is [var word] && list.Has(word);
}
