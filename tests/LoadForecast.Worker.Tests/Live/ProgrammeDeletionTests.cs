using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Tenants;

namespace LoadForecast.Worker.Tests.Live;

public class ProgrammeDeletionTests : SmallLiveTest
{
    private static readonly ProgrammeRules Afternoon = new(new ClockWindow(14 * 60, 17 * 60));

    private Caller Manager => Analyst with { Role = Role.AccountManager };

    [Fact]
    public async Task Deleting_a_programme_gives_its_event_days_back_to_the_baselines_of_another()
    {
        await BeginAsync("last-week");
        Guid wednesdays = await ProgrammeWithEventAsync("Wednesday", day: -5);
        Guid thursdays = await ProgrammeWithEventAsync("Thursday", day: -4);
        Guid later = Assert.Single(await Get<EventResults>().ListAsync(Manager, thursdays, Token)).Event.Id;
        async Task<DayUse> UseOfWednesdayAsync()
        {
            await IdleAsync();
            CustomerOutcomes customer = await Get<EventResults>().CustomerAsync(Manager, later, Sites.Meters[0].Id, Token);
            return customer.By(BaselineMethod.TenInTen.Id)!.Baseline.Days[0].Use;
        }

        Assert.Equal(DayUse.Event, await UseOfWednesdayAsync());
        await Get<ProgrammeStore>().DeleteAsync(Manager, wednesdays, Token);
        Assert.NotEqual(DayUse.Event, await UseOfWednesdayAsync());
    }

    private async Task<Guid> ProgrammeWithEventAsync(string name, int day)
    {
        Guid id = await Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, name, new(Afternoon), Token);
        await Get<EventEditor>()
            .AddAsync(Manager, id, [EventTime.OnDay(Start.PlusDays(day), Afternoon.Window, London)], [], Token);
        return id;
    }
}
