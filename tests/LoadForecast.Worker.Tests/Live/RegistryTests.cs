using LoadForecast.Core;
using LoadForecast.Core.Metering;
using LoadForecast.Forecasting.Predictions;
using LoadForecast.Platform.Audit;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;

namespace LoadForecast.Worker.Tests.Live;

public class RegistryTests : SmallLiveTest
{
    [Fact]
    public async Task A_promotion_refits_on_all_the_data_and_can_be_rolled_back_with_each_step_audited()
    {
        ModelVersion[] tested = await BeginAsync("last-week", "week-mean");

        ModelVersion first = await PromoteAsync(tested[0]);
        await WaitUntilAsync(Start, "05:10");
        ModelVersion second = await PromoteAsync(tested[1]);
        await WaitUntilAsync(Start, "05:20");
        await Promotions.RollBackAsync(Analyst, first.Id, Token);
        await SettleAsync();

        Assert.True(tested[0].TrainedUntil < first.TrainedUntil);
        Assert.Equal((Midnight(Start), tested[0].Number, Analyst.Name), (first.TrainedUntil, first.RefitOf, first.CreatedBy));
        Assert.NotNull(first.Backtest);
        Assert.Equal(tested[0].Backtest, first.Backtest);
        Assert.Equal([first.Id, second.Id, first.Id], (await IssuedAsync()).Select(forecast => forecast.VersionId));
        Assert.Equal(
            ["Began to refit", "Began to refit", "Promoted version 3", "Promoted version 4", "Rolled back to"],
            (await Get<ModelRegistry>().HistoryAsync(Analyst, PortfolioId, 10, Token))
                .Select(entry => string.Join(' ', entry.Text.Split(' ')[..3]))
                .Order()
        );
        await Assert.ThrowsAsync<InputException>(() => Promotions.RollBackAsync(Analyst, first.Id, Token));
        await Assert.ThrowsAsync<InputException>(() => Promotions.ArchiveAsync(Analyst, first.Id, true, Token));
        await Promotions.ArchiveAsync(Analyst, second.Id, true, Token);
        Assert.Equal(
            second.Id,
            Assert.Single((await Get<ModelRegistry>().ListAsync(Analyst, PortfolioId, archived: true, 1, Token)).Items).Version.Id
        );
    }

    [Theory]
    [InlineData(false, "is damaged")]
    [InlineData(true, "has format 3")]
    public async Task An_artifact_that_cannot_be_read_is_refused_and_the_champion_before_it_serves(bool isNewer, string cause)
    {
        ModelVersion[] tested = await BeginAsync("last-week", "week-mean");
        (ModelVersion sound, ModelVersion spoilt) = (await PromoteAsync(tested[0]), await PromoteAsync(tested[1]));
        await SpoilAsync(spoilt, isNewer);

        await WaitUntilAsync(Start.PlusDays(1), "06:00");

        IssuedForecast latest = (await IssuedAsync())[^1];
        Assert.Equal((sound.Id, Midnight(Start.PlusDays(2))), (latest.VersionId, latest.Origin));
        Assert.Contains(cause, Assert.Single(ForecastFacts.Load(latest.Facts).Warnings));
        Assert.Contains(cause, Assert.Single(await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token)).Message);

        // Promoting it again mends it, and there is no way back to the spoilt one.
        ModelVersion mended = await PromoteAsync(spoilt);
        Assert.Contains(
            cause,
            (await Assert.ThrowsAsync<InputException>(() => Promotions.RollBackAsync(Analyst, spoilt.Id, Token))).Message
        );
        Assert.Equal(mended.Id, (await LiveAsync()).Deployment.ChampionId);
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task Rolling_back_to_the_version_that_stands_in_ends_the_alert()
    {
        ModelVersion[] tested = await BeginAsync("last-week", "week-mean");
        ModelVersion sound = await PromoteAsync(tested[0]);
        await SpoilAsync(await PromoteAsync(tested[1]), isNewer: false);
        await WaitUntilAsync(Start.PlusDays(1), "06:00");
        Assert.NotEmpty(await OpenAlertsAsync());

        await Promotions.RollBackAsync(Analyst, sound.Id, Token);
        await IdleAsync();

        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task With_no_sound_artifact_the_failure_is_an_alert()
    {
        await SpoilAsync(await PromoteAsync((await BeginAsync("last-week"))[0]), isNewer: false);

        await WaitUntilAsync(Start.PlusDays(1), "06:00");

        Assert.Single(await IssuedAsync());
        Assert.StartsWith(
            "No forecast could be made. The stored model of version 2",
            Assert.Single(await Get<LiveMonitor>().OpenAlertsAsync(Analyst, Token)).Message
        );
    }

    [Theory]
    [InlineData("last-week", "last-value", true, RefitState.Lost)]
    [InlineData("last-value", "last-week", true, RefitState.Promoted)]
    [InlineData("last-value", "last-week", false, RefitState.Won)]
    public async Task A_challenger_takes_over_only_by_winning_on_later_days(
        string champion,
        string challenger,
        bool isAutomatic,
        RefitState outcome
    )
    {
        ModelVersion[] tested = await BeginAsync(champion, challenger);
        ModelVersion first = await PromoteAsync(tested[0]);
        await ConfigureAsync(new LiveSettings { PromotesWinners = isAutomatic, RetrainsOnDrift = false });
        await CatchUpAsync(2);
        await Promotions.ChallengeAsync(Analyst, tested[1].Id, Token);
        await SettleAsync();

        await CatchUpAsync(8);
        Assert.Equal(RefitState.OnTrial, (await LiveAsync()).Refit!.Refit.State);
        await CatchUpAsync(9);

        DeploymentView live = await LiveAsync();
        Assert.Equal(
            (outcome, Start.PlusDays(2).ToDateOnly(), Start.PlusDays(8).ToDateOnly()),
            (live.Refit!.Refit.State, live.Refit.Trial!.From, live.Refit.Trial.To)
        );
        Assert.Equal(outcome == RefitState.Promoted ? live.Refit.Version!.Id : first.Id, live.Deployment.ChampionId);
        if (outcome == RefitState.Won)
        {
            Assert.Contains(AlertKind.ChallengerWon, await OpenAlertsAsync());
            await Promotions.ApproveAsync(Analyst, live.Refit.Refit.Id, Token);
            Assert.Equal(challenger, (await LiveAsync()).Champion!.Version.Model);
        }

        await Assert.ThrowsAsync<InputException>(() => Promotions.ApproveAsync(Analyst, live.Refit.Refit.Id, Token));
        Assert.DoesNotContain(AlertKind.ChallengerWon, await OpenAlertsAsync());
    }

    [Fact]
    public async Task One_early_meter_ends_no_trial_and_hides_no_late_readings_and_empty_days_put_a_trial_off()
    {
        ModelVersion[] tested = await BeginAsync("last-value", "last-week");
        await PromoteAsync(tested[0]);
        await Promotions.ChallengeAsync(Analyst, tested[1].Id, Token);
        await WaitUntilAsync(Start.PlusDays(9), "05:00");

        await UploadDaysAsync(Sites.WithMeters(Sites.Meters.Take(1)), Start, Start.PlusDays(8));
        await SettleAsync();
        Assert.Equal(
            (RefitState.OnTrial, Start.ToDateOnly()),
            ((await LiveAsync()).Refit!.Refit.State, (await LiveAsync()).Refit!.Refit.TrialFrom)
        );
        Assert.Equal([AlertKind.StaleData], await OpenAlertsAsync());
        Assert.Equal(Midnight(Start), (await IssuedAsync())[^1].ReadingsEnd);

        await UploadDaysAsync(Sites, Start.PlusDays(8), Start.PlusDays(8));
        await SettleAsync();
        Assert.Equal(
            (RefitState.OnTrial, Start.PlusDays(7).ToDateOnly()),
            ((await LiveAsync()).Refit!.Refit.State, (await LiveAsync()).Refit!.Refit.TrialFrom)
        );
        Assert.Empty(await OpenAlertsAsync());
    }

    [Fact]
    public async Task The_channel_cannot_change_under_a_champion_nor_the_champion_come_back_after_it()
    {
        ModelVersion champion = await PromoteAsync((await BeginAsync("last-week"))[0]);
        Task ChangeAsync() => Get<DataHistory>().SetChannelAsync(Analyst, PortfolioId, Channel.Net, Token);

        await Assert.ThrowsAsync<InputException>(ChangeAsync);
        await Promotions.StopAsync(Analyst, (await LiveAsync()).Deployment.Id, Token);
        await ChangeAsync();

        await Assert.ThrowsAsync<InputException>(() => Promotions.RollBackAsync(Analyst, champion.Id, Token));
    }

    [Fact]
    public async Task Retraining_on_a_schedule_makes_a_challenger_and_a_roll_back_withdraws_it()
    {
        ModelVersion[] tested = await BeginAsync("last-week");
        ModelVersion first = await PromoteAsync(tested[0]);
        await PromoteAsync(tested[0]);
        await ConfigureAsync(new LiveSettings { RetrainEveryDays = 3 });

        await CatchUpAsync(2);
        Assert.False((await LiveAsync()).Refit!.Refit.IsChallenger);
        await CatchUpAsync(3);
        Refit challenger = (await LiveAsync()).Refit!.Refit;
        await Promotions.RollBackAsync(Analyst, first.Id, Token);

        Assert.Equal(
            (true, RefitState.OnTrial, AuditEntry.Automatic),
            (challenger.IsChallenger, challenger.State, challenger.CreatedBy)
        );
        Assert.Equal(RefitState.Withdrawn, (await LiveAsync()).Refit!.Refit.State);
    }

    [Fact]
    public async Task Retention_removes_the_old_but_never_what_the_champion_or_a_roll_back_needs()
    {
        ModelVersion tested = (await BeginAsync("last-week online=true"))[0];
        ModelVersion[] champions = [await PromoteAsync(tested), await PromoteAsync(tested), await PromoteAsync(tested)];
        await CatchUpAsync(12);
        await Get<RetentionStore>().SetAsync(Analyst, PortfolioId, 7, 7, 7, Token);
        await Get<RetentionStore>().QueueDueAsync(Token);
        await SettleAsync();
        Assert.Equal(1, await CountAsync(db => db.Runs));

        await CatchUpAsync(14);
        await Get<RetentionStore>().QueueDueAsync(Token);
        await SettleAsync();

        await using PlatformDb db = Open();
        Assert.Equal(0, await db.Runs.CountAsync(Token));
        Assert.Equal(
            [Midnight(Start.PlusDays(13)), Midnight(Start.PlusDays(15))],
            (await IssuedAsync()).Select(forecast => forecast.Origin).Distinct()
        );
        Assert.Equal(
            [true, false, false],
            await db.ModelVersions.OrderBy(each => each.Number).Select(each => each.PrunedAt != null).ToListAsync(Token)
        );
        Assert.Equal(
            0,
            await db.FileChunks.CountAsync(chunk => chunk.FileId == champions[0].Id || chunk.FileId == tested.Id, Token)
        );
        await Promotions.RollBackAsync(Analyst, champions[1].Id, Token);
        await SettleAsync();
        Assert.Equal(champions[1].Id, (await IssuedAsync())[^1].VersionId);
        Assert.Null((await LiveAsync()).Former);
    }

    [Fact]
    public async Task Only_the_tenants_analysts_change_anything_and_deleting_the_portfolio_leaves_only_the_audit()
    {
        ModelVersion champion = await PromoteAsync((await BeginAsync("last-week"))[0]);
        await CatchUpAsync(3);
        (Guid deployment, Guid forecast) = ((await LiveAsync()).Deployment.Id, (await IssuedAsync())[0].Id);
        Func<Caller, Task>[] changes =
        [
            caller => Promotions.PromoteAsync(caller, champion.Id, Token),
            caller => Promotions.ChallengeAsync(caller, champion.Id, Token),
            caller => Promotions.StopAsync(caller, deployment, Token),
            caller => Promotions.ConfigureAsync(caller, deployment, new LiveSettings(), Token),
            caller => Get<LiveForecasts>().OrderAsync(caller, deployment, null, Token),
            caller => Get<RetentionStore>().SetAsync(caller, PortfolioId, 7, 7, 7, Token),
        ];

        foreach (Func<Caller, Task> change in changes)
        {
            await Assert.ThrowsAsync<ForbiddenException>(() => change(Analyst with { Role = Role.AccountManager }));
            await Assert.ThrowsAsync<NotFoundException>(() => change(Rival));
        }

        await Assert.ThrowsAsync<NotFoundException>(() =>
            Get<ForecastDownloads>().OpenAsync(Rival, forecast, ForecastDownloads.AllFile, Token)
        );
        await Assert.ThrowsAsync<NotFoundException>(() => Get<LiveMonitor>().GetAsync(Rival, deployment, 30, Token));
        await Get<PortfolioStore>().DeleteAsync(Analyst, PortfolioId, Token);
        Assert.Equal(
            (0, 0, 0),
            (await CountAsync(db => db.Jobs), await CountAsync(db => db.FileChunks), await CountAsync(db => db.ForecastBlocks))
        );
        await using PlatformDb db = Open();
        db.Remove(await db.AuditEntries.FirstAsync(Token));
        await Assert.ThrowsAsync<InvalidOperationException>(() => db.SaveChangesAsync(Token));
    }

    private async Task SpoilAsync(ModelVersion version, bool isNewer)
    {
        await using PlatformDb db = Open();
        byte[] artifact = await db.ReadFileAsync(version.Id, Token);
        artifact[isNewer ? 4 : artifact.Length / 2]++;
        await db
            .FileChunks.Where(chunk => chunk.FileId == version.Id)
            .ExecuteUpdateAsync(set => set.SetProperty(chunk => chunk.Data, artifact), Token);
        await db
            .ModelVersions.Where(each => each.Id == version.Id && isNewer)
            .ExecuteUpdateAsync(
                set =>
                    set.SetProperty(each => each.ArtifactFormat, Forecaster.FormatVersion + 1)
                        .SetProperty(each => each.ArtifactChecksum, Artifacts.ChecksumOf(artifact)),
                Token
            );
    }
}
