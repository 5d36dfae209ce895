using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Monitoring;
using LoadForecast.Platform.Nominations;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace LoadForecast.Worker.Tests.Nominations;

public class NominationTests : DeskTest
{
    private static readonly float[] Usual = LoadOn(Tomorrow.PlusDays(-7));

    [Fact]
    public async Task A_draft_follows_the_forecast_locks_by_itself_and_then_only_the_position_moves()
    {
        await OpenDeskAsync();
        AssertNear(Usual, (await DayAsync(Tomorrow)).Kwh);

        await ReviseAsync(Tomorrow, 1.04f);
        await WaitUntilAsync(Start, "09:59");
        DeskView draft = await DeskAsync(Tomorrow);
        await WaitUntilAsync(Start, "10:00");
        string[][] file = await FileAsync(Tomorrow);
        await WaitUntilAsync(Start, "15:00");
        await ReviseAsync(Tomorrow, 1.1f);

        DeskView locked = await DeskAsync(Tomorrow);
        Assert.Equal((NominationState.Draft, NominationState.Locked), (draft.Nomination.State, locked.Nomination.State));
        AssertNear(Usual.Select(kwh => 1.04f * kwh), locked.Nomination.Required.Kwh);
        AssertNear(Usual.Select(kwh => 0.06f * kwh), locked.Position.Values.ToArray());
        Assert.Equal(file, await FileAsync(Tomorrow));
        Assert.Empty(await OpenAlertsAsync());
        Assert.Contains(
            "has closed",
            (await Assert.ThrowsAsync<InputException>(() => OverrideAsync(Tomorrow, 0, 24, factor: 2))).Message
        );
        await Assert.ThrowsAsync<InputException>(() => Editor.ApproveAsync(Analyst, Live, Tomorrow, Token));

        Assert.Empty(locked.LaterDoubts);
        await ReviseAsync(Tomorrow, 1.8f);
        Assert.StartsWith("It has moved by 64%", Assert.Single((await DeskAsync(Tomorrow)).LaterDoubts));
        Assert.Equal(
            "homes-2024-03-26-doubtful-position.csv",
            (await Get<NominationFiles>().OpenAsync(Analyst, Live, Tomorrow, NominationFiles.PositionFile, new(), Token)).FileName
        );
    }

    [Fact]
    public async Task A_draft_locks_although_its_gate_closed_before_the_schedulers_first_look()
    {
        await OpenDeskAsync();
        await using PlatformDb db = Open();
        await db.Deployments.ExecuteUpdateAsync(set => set.SetProperty(each => each.NominatedThrough, (DateOnly?)null), Token);

        await WaitUntilAsync(Start, "10:00");

        Assert.Equal(NominationState.Locked, (await DeskAsync(Tomorrow)).Nomination.State);
    }

    [Fact]
    public async Task An_approval_holds_against_later_forecasts_and_not_against_an_override_or_unseen_figures()
    {
        await OpenDeskAsync();
        Stamp seen = (await DayAsync(Tomorrow)).Stamp;
        await Editor.ApproveAsync(Analyst, Live, Tomorrow, Token, seen);
        await OverrideAsync(Tomorrow, 0, 1, addKwh: 5);
        Assert.Equal(NominationState.Draft, (await DeskAsync(Tomorrow)).Nomination.State);
        await Assert.ThrowsAsync<ConflictException>(() => Editor.ApproveAsync(Analyst, Live, Tomorrow, Token, seen));
        await Assert.ThrowsAsync<ForbiddenException>(() =>
            Editor.ApproveAsync(Analyst with { Role = Role.Viewer }, Live, Tomorrow, Token)
        );

        await Editor.ApproveAsync(Analyst, Live, Tomorrow, Token);
        await ReviseAsync(Tomorrow, 1.04f);
        Assert.Equal((1.04 * Usual.Sum()) + 5, (await DeskAsync(Tomorrow)).Newer!.TotalKwh, 0.01);
        await WaitUntilAsync(Start, "10:00");

        NominationView locked = (await DeskAsync(Tomorrow)).Nomination;
        Assert.Equal((NominationState.Locked, Analyst.Name), (locked.State, locked.Row!.ApprovedBy));
        Assert.Equal(Usual.Sum() + 5, locked.Required.TotalKwh, 0.01);
    }

    [Fact]
    public async Task A_draft_that_moves_implausibly_is_held_with_an_alert_and_the_last_sound_one_is_locked()
    {
        await OpenDeskAsync();
        await ReviseAsync(Tomorrow, 1.8f);

        DeskView held = await DeskAsync(Tomorrow);
        Assert.Equal(NominationState.Held, held.Nomination.State);
        Assert.Equal(["It has moved by 80% from the last sound draft."], held.Nomination.Reasons);
        Assert.Equal([AlertKind.HeldNomination], await OpenAlertsAsync());

        await WaitUntilAsync(Start, "10:00");

        NominatedDay locked = await DayAsync(Tomorrow);
        AssertNear(Usual, locked.Kwh);
        Assert.Equal(held.IfNobodyActs!.Kwh, locked.Kwh);
        Assert.Contains("The last sound draft", locked.Reasons[^1]);
        Assert.Equal([AlertKind.DoubtfulLock], await OpenAlertsAsync());
    }

    [Fact]
    public async Task Overrides_apply_in_turn_to_the_total_or_a_segment_survive_forecasts_and_can_be_withdrawn()
    {
        await OpenDeskAsync("last-week segments=size");
        Series first = Sites.Meters[0].Load.From(Sites.Calendar.StartOf(Tomorrow.PlusDays(-7)));
        await OverrideAsync(Tomorrow, 8, 12, addKwh: 40);
        await OverrideAsync(Tomorrow, 11, 13, factor: 1.5);
        await OverrideAsync(Tomorrow, 20, 21, factor: 0, segment: "(size=first)");
        await Editor.WithdrawAsync(Analyst, Live, await OverrideAsync(Tomorrow, 0, 24, factor: 3), Token);
        await ReviseAsync(Tomorrow, 1.04f);

        AssertNear(
            Usual.Select(
                (kwh, hour) =>
                    (((1.04f * kwh) + (hour is >= 8 and < 12 ? 10 : 0)) * (hour is 11 or 12 ? 1.5f : 1))
                    - (hour == 20 ? 1.04f * first.Values[20] : 0)
            ),
            (await DayAsync(Tomorrow)).Kwh
        );
        Assert.Equal(5, await CountAsync(db => db.AuditEntries.Where(entry => entry.Text.Contains("the override"))));
        Assert.Contains(
            "no segment",
            (
                await Assert.ThrowsAsync<InputException>(() => OverrideAsync(Tomorrow, 0, 1, factor: 2, segment: "(size=huge)"))
            ).Message
        );
    }

    [Fact]
    public async Task Each_change_goes_to_its_cause_and_the_parts_add_up()
    {
        await OpenDeskAsync();
        async Task<Change> ChangeAsync()
        {
            NominatedDay day = await DayAsync(Tomorrow);
            Assert.Equal(day.TotalKwh, day.SincePrevious!.FromKwh + day.SincePrevious.Kwh, 0.01);
            return day.SincePrevious;
        }

        await ReviseAsync(Tomorrow, 1.04f);
        await OverrideAsync(Tomorrow, 0, 24, addKwh: -12);
        Change revised = await ChangeAsync();
        await WaitUntilAsync(Start, "06:00");
        await UploadAsync($"meter_id,supply_to\n{Sites.Meters[1].Id},{Start:R}", UploadKind.Attributes);
        await SettleAsync();
        Change left = await ChangeAsync();

        static float[] Parts(Change change) =>
            [
                .. new[] { change.Weather, change.Customers, change.Readings, change.Model, change.Overrides }.Select(kwh =>
                    (float)kwh
                ),
            ];
        float leaver = Sites
            .Meters[1]
            .Load.ValuesBetween(Sites.Calendar.StartOf(Tomorrow.PlusDays(-7)), Sites.Calendar.EndOf(Tomorrow.PlusDays(-7)))
            .Sum();
        AssertNear([0, 0, 0.04f * Usual.Sum(), 0, -12], Parts(revised));
        AssertNear([0, -1.04f * leaver, 0, 0, 0], Parts(left));
    }

    [Fact]
    public async Task A_champion_of_several_days_drafts_each_so_that_one_is_at_hand_when_no_forecast_comes()
    {
        await OpenDeskAsync(days: 3);
        await OverrideAsync(Tomorrow, 23, 25, addKwh: 8);
        await WaitUntilAsync(Start, "10:00");
        await StopWorkerAsync();

        await LookAsync(Tomorrow, "10:00");

        NominatedDay second = await DayAsync(Tomorrow.PlusDays(1));
        Assert.Equal(NominationState.Locked, (await DeskAsync(Tomorrow.PlusDays(1))).Nomination.State);
        AssertNear(LoadOn(Tomorrow.PlusDays(-6)).Select((kwh, hour) => kwh + (hour == 0 ? 4 : 0)), second.Kwh);
    }

    [Fact]
    public async Task Neither_a_new_champion_nor_a_stop_changes_what_the_portfolio_has_locked_or_loses_an_override()
    {
        await OpenDeskAsync(days: 2);
        await OverrideAsync(Tomorrow, 0, 48, factor: 1.5);
        await WaitUntilAsync(Start, "10:00");
        Task<NominationTotal> TotalAsync(LocalDate day) => Get<NominationFiles>().TotalAsync(Analyst, day, [], new(), Token);

        await WaitUntilAsync(Start, "11:00");
        await PromoteAsync((await BacktestAsync(24, "week-mean"))[0]);
        Guid daily = (await LiveAsync(Horizon.Day)).Deployment.Id;
        await Get<LiveForecasts>().OrderAsync(Analyst, daily, Tomorrow.PlusDays(1), Token);
        await SettleAsync();
        NominationView open = (await TotalAsync(Tomorrow.PlusDays(1))).Parts[0];
        await Promotions.StopAsync(Analyst, Live, Token);
        await Promotions.StopAsync(Analyst, daily, Token);

        AssertNear(Usual.Select(kwh => 1.5f * kwh), (await TotalAsync(Tomorrow)).Required.Kwh.Values.ToArray());
        Assert.Equal(daily, open.Deployment.Id);
        AssertNear(open.Required.Forecast.Kwh.Select(kwh => 1.5f * kwh), open.Required.Kwh);
    }

    [Fact]
    public async Task A_gate_just_after_midnight_has_its_forecast_half_an_hour_before()
    {
        await OpenDeskAsync();
        await Get<PortfolioStore>().SetGateClosureAsync(Analyst, PortfolioId, new TimeOnly(0, 15), Token);

        await WaitUntilAsync(Start, "23:45");

        AssertNear(LoadOn(Tomorrow.PlusDays(-6)), (await DayAsync(Tomorrow.PlusDays(1))).Kwh);
    }

    [Fact]
    public async Task A_planned_event_offers_its_expected_reduction_once()
    {
        await OpenDeskAsync();
        Caller manager = Analyst with { Role = Role.AccountManager };
        Guid programme = await Get<ProgrammeStore>()
            .CreateAsync(manager, PortfolioId, "Afternoon", new(new ProgrammeRules(new ClockWindow(14 * 60, 17 * 60))), Token);
        await IdleAsync();
        double shedKw = (await Get<CandidateLookup>().GetAsync(manager, programme, Sites.Meters[0].Id, Token))
            .Candidate
            .ExpectedShedKw;
        await Get<EventEditor>()
            .AddAsync(manager, programme, [EventTime.Parse($"{Tomorrow:R}T14:00/17:00", London)], [Sites.Meters[0].Id], Token);
        EventOffer offer = Assert.Single((await DeskAsync(Tomorrow)).Offers);

        await Editor.AllowForAsync(Analyst, Live, Tomorrow, offer.EventId, Token);

        Assert.Equal(3 * shedKw, offer.Kwh, 0.01);
        AssertNear(
            Usual.Select((kwh, hour) => kwh - (hour is >= 14 and < 17 ? (float)offer.Kwh / 3 : 0)),
            (await DayAsync(Tomorrow)).Kwh
        );
        await Assert.ThrowsAsync<NotFoundException>(() => Editor.AllowForAsync(Analyst, Live, Tomorrow, offer.EventId, Token));
    }
}
