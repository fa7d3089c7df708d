using ReleaseActors.Store;
using ReleaseActors.Terminals;
using ReleaseModels;

namespace ReleaseActors.Cli;

/// <summary>
/// Runs a campaign's studies in turn. One that is complete is skipped, and one that fails stops no other.
/// </summary>
internal sealed class CampaignRun(Terminal terminal, StudyRunner runner, string folder)
{
    private Campaign campaign = new(folder, IsLive: true, []);

    /// <param name="plans">It is emptied as they are stored, so that their data is not all kept in memory.</param>
    /// <param name="judgesAll">Whether the exit status speaks for the folder's other studies too.</param>
    /// <param name="stop">Interrupts the study that is running, and the campaign with it.</param>
    public async Task<int> RunAsync(List<CampaignPlan> plans, bool judgesAll, CancellationToken stop)
    {
        if (File.Exists(StudyFile.PathIn(folder)))
        {
            throw new BadInputException(
                $"--out {folder}", "it holds one study, and not a campaign", "Give another folder for the campaign.");
        }

        var names = plans.ConvertAll(plan => plan.Name);
        runner.Log.Campaign = campaign.Name;
        using (RunLock.Take(folder))
        {
            campaign = Campaign.Read(folder);
            plans.ForEach(plan => Store(plan, stop));
            plans.Clear();
            Publish();
            foreach (var study in names.Select(Named).Where(IsToRun).TakeWhile(_ => !stop.IsCancellationRequested))
            {
                await RunAsync(study, stop);
                Publish();
            }
        }

        campaign = campaign with { IsLive = false };
        runner.Page?.Follow(campaign);
        var exit = ExitCodeOf([.. campaign.Studies.Where(study => judgesAll || names.Contains(study.Name))]);
        await runner.EndAsync(isComplete: exit != ExitCode.Interrupted);
        StudyStatusCommand.Print(terminal, campaign, runner.AsJson);
        return exit;
    }

    private static bool IsToRun(CampaignStudy study) =>
        study is { Failure: null, Status: { } status } && (!study.IsComplete || status.Summary.MayBeSkewedByGaps);

    private static int ExitCodeOf(List<CampaignStudy> studies)
    {
        var exits = studies.ConvertAll(
            study => study.Failure is null ? StudyRunner.ExitCodeOf(study.Status!) : ExitCode.Failed);
        int[] worstFirst = [ExitCode.Interrupted, ExitCode.Failed, ExitCode.NoAnswer];
        return worstFirst.FirstOrDefault(exits.Contains, ExitCode.Done);
    }

    private CampaignStudy Named(string name) => campaign.Studies.First(study => study.Name == name);

    /// <summary>
    /// Every study has its folder before the first runs, so the campaign can be followed and resumed from that alone.
    /// </summary>
    private void Store(CampaignPlan plan, CancellationToken stop)
    {
        string? failure = null;
        try
        {
            stop.ThrowIfCancellationRequested();
            runner.Open(Path.Combine(folder, plan.Name), plan.Definition, stop).Dispose();
        }
        catch (Exception cause) when (cause is not OperationCanceledException)
        {
            failure = Failed(cause);
        }

        campaign = campaign.Reading(new(plan.Name, failure));
    }

    private async Task RunAsync(CampaignStudy study, CancellationToken stop)
    {
        // A port or a setting that is wrong would be so for every study.
        await runner.StartActorsAsync();
        string? failure = null;
        try
        {
            using var store = runner.Open(Path.Combine(folder, study.Name), study.Definition!, stop);
            await runner.RunAsync(store, bound: null, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // It was still checking its store, which is as it was.
        }
        catch (Exception cause)
        {
            failure = Failed(cause);
        }

        campaign = campaign.Reading(new(study.Name, failure));
    }

    private string Failed(Exception cause)
    {
        var words = FailureWords.Of(cause);
        runner.Log.Failed(words);
        return words;
    }

    private void Publish()
    {
        runner.Log.Study = null;
        runner.Log.CampaignProgress(campaign);
        runner.Page?.Follow(campaign);
        try
        {
            campaign.Index().Write(folder);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            terminal.Warn([
                new("campaign-not-saved", $"The studies' order and failures were not saved: {failure.Message}")]);
        }
    }
}
