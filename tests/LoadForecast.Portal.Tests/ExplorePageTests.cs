using Bunit;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Forecasting.Groups;
using LoadForecast.Platform.Groupings;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Phasors;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Groupings;
using LoadForecast.Portal.Home;
using LoadForecast.Portal.Meters;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Shell;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

public class ExplorePageTests : RunPagesTest
{
    private GroupingStore Groupings => Get<GroupingStore>();

    [Theory]
    [InlineData(0, "Number of clusters, K", "many", "give a whole number from 1 to 100")]
    [InlineData(0, "Use readings up to", "2030-01-01", "The readings run from 2024-01-08 to 2024-01-27")]
    [InlineData(1, "Meters in a pool", "1", "give a whole number from 2")]
    [InlineData(2, "Number of bands", "", "give a whole number from 1 to 20")]
    [InlineData(3, "Attribute", "", "upload the meters' attributes first")]
    public async Task The_grouping_form_says_what_is_wrong_and_drafts_nothing(
        int method,
        string field,
        string value,
        string message
    )
    {
        await ImportAsync();
        await using BunitContext context = ExploringContext();
        IRenderedComponent<IComponent> page = await OpenAsync<GroupingsPage>(context, Analyst, PortfolioId);

        await page.InvokeAsync(() => page.FindAll("[type=radio]")[method].ChangeAsync("on"));
        await SetAsync(page, field, value);
        await SubmitAsync(page);

        Assert.Contains(message, page.Find(".refusal").TextContent);
        Assert.Null(await Groupings.FindDraftAsync(Analyst, PortfolioId, Token));
    }

    [Fact]
    public async Task The_grouping_form_warns_of_a_day_in_the_test_period_and_drafts_what_was_asked()
    {
        await ImportAsync();
        await using BunitContext context = ExploringContext();
        IRenderedComponent<IComponent> page = await OpenAsync<GroupingsPage>(context, Analyst, PortfolioId);
        Assert.Equal("2024-01-19", Field(page, "Use readings up to").GetAttribute("value"));
        Assert.Empty(page.FindAll("small.warning"));

        await SetAsync(page, "Number of clusters, K", "2");
        await SetAsync(page, "Compare", "Load");
        await SetAsync(page, "Use readings up to", "2024-01-24");
        await SubmitAsync(page);

        SavedGrouping draft = (await Groupings.FindDraftAsync(Analyst, PortfolioId, Token))!;
        Assert.Contains("may know readings only up to 19 Jan 2024", page.Find("small.warning").TextContent);
        Assert.Equal(
            (new GroupingRule(GroupingKind.KMeans, 2, ProfileKind.Load), new DateOnly(2024, 1, 24)),
            (draft.Rule, draft.LastDay)
        );
        Assert.EndsWith($"groupings/{draft.Id}", AddressIn(context));
    }

    [Fact]
    public async Task A_grouping_needs_a_free_name_and_is_deleted_only_once_that_is_confirmed()
    {
        await ImportAsync();
        await Groupings.NameAsync(Analyst, await DraftAsync(), "Taken", Token);
        await using BunitContext context = ExploringContext();
        IRenderedComponent<IComponent> page = await OpenGroupingAsync(context, Analyst, await DraftAsync());
        async Task<string?> NameAsync(string name)
        {
            await SetAsync(page, "Name", name);
            await SubmitAsync(page);
            return page.FindAll(".refusal").SingleOrDefault()?.TextContent;
        }

        Assert.Contains("Give the grouping a name", await NameAsync(" "));
        Assert.Contains("already a grouping named 'TAKEN'", await NameAsync("TAKEN"));
        Assert.Null(await NameAsync("Free"));
        await PressAsync(page, "Delete grouping");
        Assert.Equal(["Free", "Taken"], (await Groupings.ListAsync(Analyst, PortfolioId, Token)).Select(saved => saved.Name));
        await PressAsync(page, "Delete for good");
        Assert.Equal("Taken", Assert.Single(await Groupings.ListAsync(Analyst, PortfolioId, Token)).Name);
    }

    [Fact]
    public async Task A_viewer_reads_the_pages_and_is_offered_no_change()
    {
        await ImportAsync();
        Guid grouping = await DraftAsync();
        await using BunitContext context = ExploringContext();
        async Task<string> MarkupAsync(Caller caller) =>
            (await OpenAsync<PortfolioPage>(context, caller, PortfolioId)).Markup
            + (await OpenAsync<GroupingsPage>(context, caller, PortfolioId)).Markup
            + (await OpenGroupingAsync(context, caller, grouping)).Markup;

        (string analysts, string viewers) = (await MarkupAsync(Analyst), await MarkupAsync(Analyst with { Role = Role.Viewer }));

        Assert.Contains("pool 2", viewers);
        foreach (
            string control in new[] { "Delete portfolio", "Preview groups", "Save grouping", "Move synthetic", "Discard preview" }
        )
        {
            Assert.Contains(control, analysts);
            Assert.DoesNotContain(control, viewers);
        }
    }

    [Theory]
    [InlineData("search=HOME-00&sort=meter&order=desc", "004 003 002 001")]
    [InlineData("search=003&page=7", "003")]
    [InlineData("sort=nonsense&show=99&page=x", "001 002 003 004")]
    [InlineData("show=negatives", "")]
    public async Task The_meter_list_shows_what_its_URL_asks_for(string query, string meters)
    {
        await ImportAsync();
        await using BunitContext context = ExploringContext();

        IRenderedComponent<IComponent> page = await OpenAsync<MetersPage>(context, Analyst, PortfolioId, query);

        Assert.Equal(meters, string.Join(' ', page.FindAll("tbody a").Select(link => link.TextContent[^3..])));
    }

    [Fact]
    public async Task The_search_box_keeps_what_is_typed_while_the_URL_lags_behind()
    {
        await using BunitContext context = ExploringContext();
        IRenderedComponent<SearchBox> box = context.Render<SearchBox>(parameters =>
            parameters.Add(search => search.Label, "Search")
        );
        string? ShownFor(string? url)
        {
            box.Render(parameters => parameters.Add(search => search.Value, url));
            return box.Find("input").GetAttribute("value");
        }

        await box.Find("input").InputAsync("a");
        await box.Find("input").InputAsync("ab");

        Assert.EndsWith("?search=ab", AddressIn(context));
        Assert.Equal(("ab", "ab", ""), (ShownFor("a"), ShownFor("ab"), ShownFor(null)));
    }

    [Theory]
    [InlineData("2024-01-08T00:00:00Z,0")]
    [InlineData("2024-01-08T00:00:00Z,-2")]
    [InlineData("2024-01-08T00:00:00Z,4294967.295")]
    public async Task Pages_open_for_a_meter_with_next_to_nothing(string reading)
    {
        await UploadAsync($"meter_id,timestamp,kwh\nodd,{reading}\nodd,{reading.Replace("T00", "T01")}");
        await IdleAsync();
        await using BunitContext context = ExploringContext();

        Assert.Contains(
            "1 day",
            (await OpenAsync<PortfolioPage>(context, Analyst, PortfolioId, "view=intervals")).Find(".stats").TextContent
        );
        Assert.Contains(
            "has no complete day",
            (await OpenAsync<MeterPage>(context, Analyst, PortfolioId, "id=odd&zoom=x&day=y")).Markup
        );
        Assert.Contains(
            "This meter does not exist.",
            (await OpenAsync<MeterPage>(context, Analyst, PortfolioId, "id=other")).Markup
        );
    }

    [Fact]
    public async Task A_meters_heat_map_puts_each_reading_at_its_day_and_local_time()
    {
        await ImportAsync();
        await using BunitContext context = ExploringContext();

        HeatMapData map = (await OpenAsync<MeterPage>(context, Analyst, PortfolioId, "id=synthetic-home-002"))
            .FindComponent<HeatMap>()
            .Instance.Data;

        Assert.Equal(("10 Jan 2024", "18:00"), (map.Columns[2], map.Rows[18]));
        Assert.Equal(Synthetic.Homes(4, 20).Meters[1].Load.Values[(2 * 24) + 18], map.Values[(18 * 20) + 2]);
    }

    [Fact]
    public async Task Home_names_the_next_step_and_drops_a_concern_once_it_is_met()
    {
        await using BunitContext context = ExploringContext();
        async Task<(string? Step, string Concerns)> HomeAsync(Caller caller)
        {
            await IdleAsync();
            IRenderedComponent<IComponent> page = await OpenAsync<HomePage>(context, caller, Guid.Empty);
            return (
                page.FindAll("[aria-current=step] strong").SingleOrDefault()?.TextContent,
                string.Concat(page.FindAll(".concern").Select(item => item.TextContent))
            );
        }

        Assert.Equal(("Create a portfolio", ""), await HomeAsync(Rival));
        await UploadAsync("nonsense");
        Assert.Matches("(?s)Upload readings.*upload.csv could not be imported.*no readings yet", $"{await HomeAsync(Analyst)}");
        await ImportAsync();
        Assert.Matches("(?s)Compare models.*Weather records cover 0%.*No models", $"{await HomeAsync(Analyst)}");
        await StartRunAsync(Horizon.Day, "week-mean");
        Assert.DoesNotMatch("imported|no readings|[Cc]ompare|changed", $"{await HomeAsync(Analyst)}");
        await UploadAsync("date\n2024-01-10", UploadKind.Holidays);
        Assert.Contains("The data has changed since the latest run.", (await HomeAsync(Analyst)).Concerns);
    }

    [Fact]
    public async Task Home_lists_a_search_for_grid_events_while_it_waits()
    {
        await using (PlatformDb db = Open())
        {
            var recording = new Recording
            {
                FileName = "feeder.csv",
                IsSynthetic = true,
                CreatedBy = Analyst.Name,
                CreatedAt = DateTime.UtcNow,
            };
            db.AddRange(
                recording,
                new Job
                {
                    Kind = JobKind.FindGridEvents,
                    SubjectId = recording.Id,
                    ChainId = recording.Id,
                    Stage = 0,
                    CreatedAt = DateTime.UtcNow,
                    NotBefore = DateTime.UtcNow.AddDays(1),
                }
            );
            await db.SaveChangesAsync(Token);
        }

        await using BunitContext context = ExploringContext();
        IRenderedComponent<IComponent> page = await OpenAsync<HomePage>(context, Analyst, Guid.Empty);

        Assert.Matches("(?s)Looking for events.*feeder.csv.*Queued", page.Find("[aria-label='Running now']").TextContent);
    }

    private static Task SubmitAsync(IRenderedComponent<IComponent> page) =>
        page.InvokeAsync(() => page.Find("form").SubmitAsync());

    private BunitContext ExploringContext()
    {
        BunitContext context = NewContext();
        context.Services.AddFallbackServiceProvider(Get<IServiceProvider>());
        return context;
    }

    private async Task<IRenderedComponent<IComponent>> OpenGroupingAsync(BunitContext context, Caller caller, Guid id)
    {
        IRenderedComponent<GroupingPage> page = context.Render<GroupingPage>(parameters =>
            parameters.AddCascadingValue(caller).Add(shown => shown.Id, PortfolioId).Add(shown => shown.GroupingId, id)
        );
        await page.WaitForElementAsync("h1", Patience);
        return (IRenderedComponent<IComponent>)page;
    }

    private async Task ImportAsync()
    {
        await UploadAsync(Synthetic.Homes(4, 20).ToCsv());
        await IdleAsync();
    }

    private async Task<Guid> DraftAsync()
    {
        Guid id = await Groupings.DraftAsync(Analyst, PortfolioId, new GroupingRule(GroupingKind.Random, 2), null, Token);
        await IdleAsync();
        return id;
    }
}
