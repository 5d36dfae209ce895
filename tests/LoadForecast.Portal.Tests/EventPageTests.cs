using Bunit;
using LoadForecast.Core.Time;
using LoadForecast.DemandResponse.Targeting;
using LoadForecast.Platform.DemandResponse;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.DemandResponse;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

public class EventPageTests : RunPagesTest
{
    private Guid _programme;

    private Caller Manager => Analyst with { Role = Role.AccountManager };

    [Fact]
    public async Task Reversed_hours_are_refused_until_a_last_day_is_given_and_the_totals_say_whom_they_cover()
    {
        await StartAsync();
        await using BunitContext context = NewContext();
        var page = await OpenAsync<EventsPage>(context, Manager, _programme);
        await SetAsync(page, "Who was called", "all");
        await SetAsync(page, "Date", "2024-02-15");
        await SetAsync(page, "Hours", "19:00-17:00");

        await SubmitAsync(page);
        Assert.Contains("which is 22 hours", page.Markup);
        await SetAsync(page, "Last day", "2024-02-16");
        await SubmitAsync(page);

        await page.WaitForAssertionAsync(() => Assert.Contains("2 of 22 of 6", Cells(page, "Totals by label")), Patience);
        Assert.Contains("15 Feb 2024, 19:00 to 16 Feb 2024, 17:001 of 3", Cells(page, "Events"));
        Assert.Contains("14 Feb 2024, 17:00 to 20:001 of 3", Cells(page, "Events"));
    }

    [Fact]
    public async Task An_edit_shows_what_was_reported_before_and_a_second_tab_is_told_of_it()
    {
        Guid called = await StartAsync();
        await using BunitContext first = NewContext(),
            second = NewContext();
        (var mine, var theirs) = (await OpenEventAsync(first, called), await OpenEventAsync(second, called));
        Assert.Contains("Only 1 of the 3 customers could be measured", mine.Markup);

        // A form that nobody has typed in would follow the change by itself.
        await SetAsync(theirs, "Label", "Cold snap");
        await SetAsync(mine, "Hours", "18:00-20:00");
        await SubmitAsync(mine);
        await SubmitAsync(theirs);

        Assert.Contains("Someone else has just changed this event to 2024-02-14 18:00 to 20:00", theirs.Markup);
        await mine.WaitForAssertionAsync(
            () => Assert.Matches("(?s)The reduction is 6.00 kWh.*it reported 9.00 kWh", mine.Markup),
            Patience
        );
        await SubmitAsync(theirs);
        ResponseEvent saved = (await Get<EventResults>().GetAsync(Manager, _programme, called, Token)).Event;
        Assert.Equal((18, "Cold snap"), (saved.Start.Hour, saved.Label));
    }

    [Fact]
    public async Task An_open_queue_and_candidate_withhold_a_reduction_while_it_is_measured_again_and_then_show_the_new_one()
    {
        await StartAsync();
        await using BunitContext first = NewContext(),
            second = NewContext();
        var queue = await OpenAsync<QueuePage>(first, Manager, _programme, "show=measured");
        var candidate = await OpenAsync<CandidatePage>(second, Manager, _programme, "id=a");
        async Task ShowAsync(string kw)
        {
            await queue.WaitForAssertionAsync(() => Assert.Equal(kw, queue.Find("td.measured").TextContent), Patience);
            await candidate.WaitForAssertionAsync(
                () => Assert.StartsWith(kw, candidate.Find(".stats > :last-child dd").TextContent),
                Patience
            );
        }

        await ShowAsync("3.00");

        // A job at the head of the programme's chain keeps the event's from starting.
        await using PlatformDb db = Open();
        var ahead = new Job
        {
            Kind = JobKind.Prune,
            SubjectId = Guid.NewGuid(),
            ChainId = _programme,
            Stage = 0,
            CreatedAt = DateTime.UtcNow,
            NotBefore = DateTime.UtcNow.AddDays(1),
        };
        db.Add(ahead);
        await db.SaveChangesAsync(Token);
        await UploadAsync("meter_id,timestamp,kwh\na,2024-02-14T17:00:00Z,8\na,2024-02-14T18:00:00Z,8\na,2024-02-14T19:00:00Z,8");

        await ShowAsync("Being measured");
        Assert.DoesNotContain("less than its baseline", candidate.Markup);

        db.Remove(ahead);
        await db.SaveChangesAsync(Token);
        Get<JobSignal>().Raise();
        await ShowAsync("1.00");
    }

    private static Task SubmitAsync(IRenderedComponent<IComponent> page) =>
        page.InvokeAsync(() => page.Find("form").SubmitAsync());

    private static string Cells(IRenderedComponent<IComponent> page, string table) =>
        string.Concat(page.FindAll($"[aria-label='{table}'] td").Select(cell => cell.TextContent.Trim()));

    private async Task<IRenderedComponent<IComponent>> OpenEventAsync(BunitContext context, Guid called)
    {
        var page = context.Render<EventPage>(parameters =>
            parameters.AddCascadingValue(Manager).Add(shown => shown.Id, _programme).Add(shown => shown.EventId, called)
        );
        await page.WaitForElementAsync("form", Patience);
        return (IRenderedComponent<IComponent>)page;
    }

    // Three meters are called, and the readings of two stop before the event.
    private async Task<Guid> StartAsync()
    {
        static double Kwh(int hour) => hour % 24 is >= 17 and < 20 ? (hour / 24 == 37 ? 6 : 9) : 1;
        static double Stopped(int hour) => hour < 24 * 35 ? Kwh(hour) : double.NaN;
        await UploadAsync(Synthetic.Hourly(24 * 42, ("a", Kwh), ("b", Stopped), ("c", Stopped)).ToCsv());
        await IdleAsync();
        var terms = new ProgrammeTerms(new ProgrammeRules(new ClockWindow(17 * 60, 20 * 60))) { Baseline = "caiso-10-in-10" };
        _programme = await Get<ProgrammeStore>().CreateAsync(Manager, PortfolioId, "Evening", terms, Token);
        await Get<EventEditor>()
            .AddAsync(
                Manager,
                _programme,
                [EventTime.Parse("2024-02-14T17:00/20:00", TimeZones.Named("Europe/London"))],
                [],
                Token
            );
        await IdleAsync();
        return (await Get<EventResults>().ListAsync(Manager, _programme, Token))[0].Event.Id;
    }
}
