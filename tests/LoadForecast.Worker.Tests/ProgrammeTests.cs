using System.Text;
using LoadForecast.Core;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Baselines;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.Extensions.DependencyInjection;

namespace LoadForecast.Worker.Tests;

public class ProgrammeTests : TestPlatform
{
    private const int EventDay = 37;

    private static readonly ProgrammeRules Evening = new(new ClockWindow(17 * 60, 20 * 60)) { TargetKw = 6 };
    private static readonly CandidateChange Shortlist = new(CandidateState.Shortlisted);

    private Guid _id;

    private Caller Manager => new(Analyst.TenantId, "manager@one.example", Role.AccountManager);

    private Caller Colleague => Manager with { Name = "colleague@one.example" };

    private ProgrammeStore Programmes => Get<ProgrammeStore>();

    private CandidateLookup Queue => Get<CandidateLookup>();

    private EventResults Events => Get<EventResults>();

    private EventEditor Calls => Get<EventEditor>();

    [Fact]
    public async Task The_job_ranks_as_the_command_line_does()
    {
        Dataset homes = Synthetic.Homes(count: 6, days: 40);
        await StartAsync(homes);

        Assert.Equal(
            Ranking.Of(homes, Evening, homes.LastDay, [], new Work()).Candidates.Select(one => one with { Temperature = null }),
            (await Queue.ListAllAsync(Analyst, _id, new QueueQuery(), Token)).Select(item => item.Candidate)
        );
    }

    [Fact]
    public async Task Decisions_steer_the_selection_and_survive_a_new_ranking()
    {
        await StartAsync(Sites());
        Assert.Equal(["a", "b"], await ListAsync(new(Scope: QueueScope.Selected)));

        await ChangeAsync(Manager, new(CandidateState.Rejected, "A hospital"), "a");
        await ChangeAsync(Manager, new(Owner: Manager.Name, IsPinned: true), "d");
        await Get<CandidateDecisions>().AddNoteAsync(Manager, _id, "d", "Call after ten", Token);
        await UploadAsync(Sites(days: 50).ToCsv());
        await IdleAsync();
        Assert.True((await Programmes.GetAsync(Manager, _id, Token)).IsStale);
        await Programmes.RankAgainAsync(Manager, _id, Token);
        await IdleAsync();

        Assert.False((await Programmes.GetAsync(Manager, _id, Token)).IsStale);
        Assert.Equal(["b", "c", "d"], await ListAsync(new(Scope: QueueScope.Selected)));
        Assert.Equal(["d"], await ListAsync(new(Scope: QueueScope.Mine)));
        Assert.Equal(["b", "c"], await ListAsync(new(State: CandidateState.New, Scope: QueueScope.Unowned)));
        Assert.Equal(new Standing(CandidateState.Rejected, "A hospital"), await StandingAsync("a"));
        Assert.Equal(
            ["Call after ten", "Given to manager@one.example. Pinned."],
            (await Queue.HistoryAsync(Analyst, _id, "d", Token)).Select(entry => entry.Text)
        );
    }

    [Fact]
    public async Task Two_people_at_once_lose_nothing()
    {
        await StartAsync(Sites());

        // All start from the same, untouched candidate.
        await Task.WhenAll(
            Task.Run(() => ChangeAsync(Manager, Shortlist, "a"), Token),
            Task.Run(() => ChangeAsync(Colleague, new(Owner: Colleague.Name), "a"), Token),
            Task.Run(() => Get<CandidateDecisions>().AddNoteAsync(Manager, _id, "a", "One", Token), Token),
            Task.Run(() => Get<CandidateDecisions>().AddNoteAsync(Colleague, _id, "a", "Two", Token), Token)
        );
        ConflictException clash = await Assert.ThrowsAsync<ConflictException>(() =>
            ChangeAsync(Colleague, new(CandidateState.Enrolled), "b", "a")
        );

        Assert.Contains("Moved from New to Shortlisted", clash.Message);
        Assert.Equal(new Standing(CandidateState.Shortlisted, Owner: Colleague.Name), await StandingAsync("a"));
        Assert.Equal(new Standing(), await StandingAsync("b"));
        Assert.Equal(4, (await Queue.HistoryAsync(Analyst, _id, "a", Token)).Count);
    }

    [Fact]
    public async Task Settings_are_not_overwritten_unseen_and_a_new_target_selects_again()
    {
        await StartAsync(Sites());
        Task RetargetAsync(double kw) =>
            Programmes.UpdateAsync(Manager, _id, revision: 0, "Evening", new(Evening with { TargetKw = kw }), Token);

        await RetargetAsync(50);
        await Assert.ThrowsAsync<InputException>(() => RetargetAsync(1));
        await IdleAsync();

        Selection selection = (await Programmes.GetAsync(Analyst, _id, Token)).Selection!;
        Assert.Equal((50, false, 10), (selection.Target!.Kw, selection.Target.IsReached, selection.FirmKw));
        Assert.Null(selection.Caution);
    }

    [Fact]
    public async Task Bad_changes_are_refused_with_the_remedy()
    {
        await StartAsync(Sites());
        async Task RefusedAsync(string message, Task change) =>
            Assert.Contains(message, (await Assert.ThrowsAsync<InputException>(() => change)).Message);

        await RefusedAsync("Give the reason", ChangeAsync(Manager, new(CandidateState.Rejected, " "), "a"));
        await RefusedAsync("not one of your account managers", ChangeAsync(Manager, new(Owner: Rival.Name), "a"));
        await RefusedAsync("Nobody is enrolled", Calls.AddAsync(Manager, _id, [EventOn(EventDay)], null, Token));
        await RefusedAsync("has no meter 'z'", Calls.AddAsync(Manager, _id, [EventOn(EventDay)], ["z"], Token));
        await RefusedAsync(
            "overlaps",
            Calls.AddAsync(Manager, _id, [EventOn(3), EventOn(3) with { Label = "Again" }], [], Token)
        );
        await RefusedAsync(
            "cuts through",
            Programmes.CreateAsync(Manager, PortfolioId, "Odd", new(new(new ClockWindow(30, 90))), Token)
        );
        Assert.Empty(await Events.ListAsync(Manager, _id, Token));
    }

    [Fact]
    public async Task An_event_is_measured_and_shown_apart_from_the_estimate()
    {
        await StartAsync(Sites(cut: 3));
        await ChangeAsync(Manager, new(CandidateState.Enrolled), "a", "b");

        await Calls.AddAsync(Manager, _id, [EventOn(EventDay), EventOn(400)], participants: null, Token);
        await IdleAsync();

        IReadOnlyList<EventView> events = await Events.ListAsync(Analyst, _id, Token);
        Assert.Null(events[0].Report);
        Assert.Equal((2, 9), (events[1].Report!.By().Meters, events[1].Report!.By().Reduction!.Kwh));
        Assert.Equal([8, 8, 8], events[1].Report!.By("control-group").BaselineKwh);
        QueueItem a = await Queue.GetAsync(Analyst, _id, "a", Token);
        Assert.Equal((4, 3, 1), (a.Candidate.FirmShedKw, a.MeasuredKw, a.Events));
        Assert.Equal(9, Assert.Single((await Queue.FileAsync(Analyst, _id, "a", Token)).Responses).Reduction.Kwh);
        Assert.Contains(
            "\na,2024-02-14T17:00:00Z,9,6,3,2024-02-14 17:00,Europe/London,kWh\n",
            await TextAsync(
                Get<EventDownloads>().OpenAsync(Analyst, _id, events[1].Event.Id, EventDownloads.IntervalsCsv, null, Token)
            )
        );
    }

    [Fact]
    public async Task An_uploaded_earlier_event_leaves_the_later_baselines_and_its_deletion_returns_it()
    {
        await StartAsync(Sites());
        await UploadAsync("meter_id,tariff\na,flex\nb,flat", UploadKind.Attributes);
        await Calls.AddAsync(Manager, _id, [EventOn(EventDay + 1)], ["a"], Token);
        await IdleAsync();
        Guid later = (await Events.ListAsync(Analyst, _id, Token))[0].Event.Id;
        Task<int> UploadEventsAsync() =>
            Calls.UploadAsync(
                Manager,
                _id,
                "events.csv",
                new MemoryStream("start,end\n2024-02-14 17:00,2024-02-14 20:00"u8.ToArray()),
                ["tariff=flex"],
                Token
            );
        async Task<DayUse> UseOfTheDayBeforeAsync()
        {
            await IdleAsync();
            return (await Events.CustomerAsync(Analyst, later, "a", Token)).By("caiso-10-in-10")!.Baseline.Days[0].Use;
        }

        Assert.Equal((1, 0), (await UploadEventsAsync(), await UploadEventsAsync()));
        Assert.Equal(DayUse.Event, await UseOfTheDayBeforeAsync());

        await Calls.DeleteAsync(Manager, (await Events.ListAsync(Analyst, _id, Token))[1].Event.Id, seen: null, Token);
        Assert.Equal(DayUse.Used, await UseOfTheDayBeforeAsync());
    }

    [Fact]
    public async Task An_export_has_the_filtered_rows_and_keeps_notes_as_text()
    {
        await StartAsync(Sites());
        await ChangeAsync(Manager, Shortlist, "c");
        await Get<CandidateDecisions>().AddNoteAsync(Manager, _id, "c", "=1+1", Token);

        string csv = await TextAsync(
            Get<ProgrammeDownloads>()
                .CandidatesAsync(Analyst, _id, ProgrammeDownloads.CandidatesCsv, new(State: CandidateState.Shortlisted), Token)
        );

        string row = Assert.Single(csv.TrimEnd().Split('\n')[1..]);
        Assert.StartsWith("c,3,5,5,false,2,2,1,", row);
        Assert.EndsWith(",shortlisted,,,false,0,,'=1+1", row);
    }

    [Fact]
    public async Task Only_the_tenants_managers_change_a_programme_and_it_goes_with_its_portfolio()
    {
        await StartAsync(Sites());
        await ChangeAsync(Manager, Shortlist, "a");
        await Calls.AddAsync(Manager, _id, [EventOn(EventDay)], [], Token);
        Guid eventId = (await Events.ListAsync(Manager, _id, Token))[0].Event.Id;
        Func<Caller, Task>[] changes =
        [
            caller => Programmes.CreateAsync(caller, PortfolioId, "Mine", new(Evening), Token),
            caller => Programmes.UpdateAsync(caller, _id, 0, "Mine", new(Evening), Token),
            caller => Programmes.RankAgainAsync(caller, _id, Token),
            caller => Programmes.DeleteAsync(caller, _id, Token),
            caller => ChangeAsync(caller, Shortlist, "b"),
            caller => Get<CandidateDecisions>().AddNoteAsync(caller, _id, "a", "Mine", Token),
            caller => Calls.AddAsync(caller, _id, [EventOn(3)], [], Token),
            caller => Calls.MeasureAgainAsync(caller, _id, Token),
            caller => Calls.EditAsync(caller, eventId, new(Label: "Mine"), seen: null, Token),
            caller => Calls.DeleteAsync(caller, eventId, seen: null, Token),
        ];

        foreach (Func<Caller, Task> change in changes)
        {
            await Assert.ThrowsAsync<ForbiddenException>(() => change(Analyst));
            await Assert.ThrowsAsync<NotFoundException>(() => change(Rival));
        }

        await Assert.ThrowsAsync<NotFoundException>(() => Queue.ListAllAsync(Rival, _id, new(), Token));
        await Assert.ThrowsAsync<NotFoundException>(() => Events.CustomerAsync(Rival, eventId, "a", Token));
        Assert.Empty(await Queue.HistoryAsync(Rival, _id, "a", Token));

        await Get<PortfolioStore>().DeleteAsync(Analyst, PortfolioId, Token);
        await using PlatformDb db = Open();
        IQueryable<TenantOwned>[] tables =
        [
            db.Jobs,
            db.Programmes,
            db.Set<RankingOffers>(),
            db.Candidates,
            db.Decisions,
            db.CandidateHistory,
            db.Participations,
        ];
        Assert.All(tables, Assert.Empty);
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    /// <summary>Four sites with a base of 1 kW that could shed 4, 3, 2 and 1 kW. In the event, the first uses less by the cut.</summary>
    private static Dataset Sites(int days = 42, double cut = 0)
    {
        static Func<int, double> Site(double kw, double less = 0) =>
            hour => hour % 24 is >= 17 and < 20 ? kw - (hour / 24 == EventDay ? less : 0) : 1;
        return Synthetic.Hourly(24 * days, ("a", Site(9, cut)), ("b", Site(7)), ("c", Site(5)), ("d", Site(3)));
    }

    private static EventTime EventOn(int day) =>
        EventTime.OnDay(Synthetic.Monday.PlusDays(day), Evening.Window, TimeZones.Named("Europe/London"));

    private static async Task<string> TextAsync(Task<Download> download)
    {
        using var content = new MemoryStream();
        await (await download).WriteAsync(content, Token);
        return Encoding.UTF8.GetString(content.ToArray());
    }

    private async Task StartAsync(Dataset data)
    {
        await UploadAsync(data.ToCsv());
        await IdleAsync();
        _id = await Programmes.CreateAsync(Manager, PortfolioId, "Evening", new ProgrammeTerms(Evening), Token);
        await IdleAsync();
    }

    /// <summary>As someone who last saw the candidates untouched.</summary>
    private Task<IReadOnlyList<DecisionStep>> ChangeAsync(Caller caller, CandidateChange change, params string[] meters) =>
        Get<CandidateDecisions>()
            .ChangeAsync(caller, _id, meters.ToDictionary(meter => meter, _ => new Standing()), change, Token);

    private async Task<Standing> StandingAsync(string meter) => (await Queue.GetAsync(Analyst, _id, meter, Token)).Standing;

    private async Task<IEnumerable<string>> ListAsync(QueueQuery query) =>
        (await Queue.ListAsync(Manager, _id, query, page: 1, Token)).Items.Select(item => item.MeterId);
}
