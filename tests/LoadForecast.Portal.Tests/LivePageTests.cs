using Bunit;
using LoadForecast.Core.Metering;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Forecasts;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Monitoring;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Registry;
using LoadForecast.Portal.Uploads;
using Microsoft.AspNetCore.Components;
using NodaTime;

namespace LoadForecast.Portal.Tests;

public class LivePageTests : RunPagesTest
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Theory]
    [InlineData("Daily forecast at", "6am", "takes a time such as 06:00")]
    [InlineData("Days of a trial", "1", "A trial takes 3 to 60 days")]
    [InlineData("Days between retrainings", "weekly", "takes a whole number of days")]
    public async Task A_wrong_setting_is_explained_and_changes_nothing(string label, string typed, string message)
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();
        var page = await OpenAsync<MonitoringPage>(context, Analyst, PortfolioId);

        await SetAsync(page, label, typed);
        await page.InvokeAsync(() => page.Find("form[aria-label=Settings]").SubmitAsync());

        Assert.Contains(message, page.Find("form [role=alert]").TextContent);
        Assert.Equal(new LiveSettings(), (await LiveAsync()).Settings);
    }

    [Fact]
    public async Task Settings_and_retention_are_saved_as_typed()
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();

        var monitoring = await OpenAsync<MonitoringPage>(context, Analyst, PortfolioId);
        await SetAsync(monitoring, "Daily forecast at", "9:30");
        await SetAsync(monitoring, "Days between retrainings", "28");
        await SetAsync(monitoring, "A challenger that wins", "yes");
        await monitoring.InvokeAsync(() => monitoring.Find("form[aria-label=Settings]").SubmitAsync());
        var models = await OpenAsync<ModelsPage>(context, Analyst, PortfolioId);
        await SetAsync(models, "Issued forecasts", "400");
        await models.InvokeAsync(() => models.Find("form[aria-label=Retention]").SubmitAsync());

        Assert.Equal(
            new LiveSettings
            {
                ForecastAt = new(9, 30),
                RetrainEveryDays = 28,
                PromotesWinners = true,
            },
            (await LiveAsync()).Settings
        );
        RetentionPolicy kept = await Get<RetentionStore>().GetAsync(Analyst, PortfolioId, Token);
        Assert.Equal((null, 400), (kept.RunDays, kept.ForecastDays));
    }

    [Theory]
    [InlineData(true, "Daily forecast at", "09:30", "Days of a trial", "forecast daily at 09:30")]
    [InlineData(false, "Runs", "30", "Stored models", "keep runs 30 days")]
    public async Task A_save_does_not_undo_a_colleagues_and_the_next_keeps_both(
        bool isSchedule,
        string theirs,
        string value,
        string mine,
        string told
    )
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();
        async Task<IRenderedComponent<IComponent>> TabAsync()
        {
            var tab = await (
                isSchedule
                    ? OpenAsync<MonitoringPage>(context, Analyst, PortfolioId)
                    : OpenAsync<ModelsPage>(context, Analyst, PortfolioId)
            );
            await tab.WaitForElementAsync("form", Patience);
            return tab;
        }

        var page = await TabAsync();
        await SaveAsync(await TabAsync(), theirs, value);

        await SaveAsync(page, mine, "14");
        Assert.Contains(told, page.Find("form [role=alert]").TextContent);
        await page.InvokeAsync(() => page.Find("form").SubmitAsync());

        var later = await TabAsync();
        Assert.Equal((value, "14"), (Field(later, theirs).GetAttribute("value"), Field(later, mine).GetAttribute("value")));
        Assert.Equal("Saved.", page.Find("form [role=status]").TextContent);
    }

    [Fact]
    public async Task An_open_roll_back_dialog_refuses_when_a_refit_finishes()
    {
        await PromoteAsync();
        async Task<Deployment> PromoteAgainAsync()
        {
            await Get<Promotions>().PromoteAsync(Analyst, (await LiveAsync()).ChampionId!.Value, Token);
            await IdleAsync();
            return await LiveAsync();
        }

        await PromoteAgainAsync();
        await using BunitContext context = NewContext();
        var page = await OpenAsync<ModelsPage>(context, Analyst, PortfolioId);
        await PressAsync(page, "Roll back");
        string question = page.Find("dialog h2").TextContent;

        Deployment after = await PromoteAgainAsync();
        await page.WaitForAssertionAsync(() => Assert.Equal("Version 4", page.Find(".facts dt").TextContent), Patience);
        await PressAsync(page, "Go back to it");

        Assert.Equal((question, after.ChampionId), (page.Find("dialog h2").TextContent, (await LiveAsync()).ChampionId));
    }

    [Fact]
    public async Task An_ordered_forecast_is_awaited_although_another_was_ordered_after_it()
    {
        await PromoteAsync();
        Guid live = (await LiveAsync()).Id;

        // A job at the head of the deployment's chain keeps both from starting.
        await using PlatformDb db = Open();
        db.Add(
            new Job
            {
                Kind = JobKind.Prune,
                SubjectId = Guid.NewGuid(),
                ChainId = live,
                Stage = 0,
                CreatedAt = DateTime.UtcNow,
                NotBefore = DateTime.UtcNow.AddDays(1),
            }
        );
        await db.SaveChangesAsync(Token);
        Guid first = await Get<LiveForecasts>().OrderAsync(Analyst, live, day: null, Token);
        await Get<LiveForecasts>().OrderAsync(Analyst, live, day: null, Token);
        await using BunitContext context = NewContext();

        var page = await OpenAsync<ForecastPage>(context, Analyst, PortfolioId, $"horizon=day&issue={first}");

        await page.WaitForElementAsync(".chart", Patience);
        Assert.DoesNotContain("does not exist", page.Markup);
    }

    [Fact]
    public async Task A_viewer_sees_any_meters_forecast_by_its_name_as_text_and_can_change_nothing()
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();
        Caller viewer = Analyst with { Role = Role.Viewer };

        var forecast = await OpenAsync<ForecastPage>(context, viewer, PortfolioId, $"meter={Uri.EscapeDataString(Markup)}");
        await forecast.WaitForElementAsync(".chart", Patience);
        Assert.Equal(["Tomorrow", Markup], forecast.FindAll("h2").Take(2).Select(heading => heading.TextContent.Split(',')[0]));
        Assert.Empty(forecast.FindAll("img, [type=submit]"));
        var models = await OpenAsync<ModelsPage>(context, viewer, PortfolioId, "versions=1-2-x");

        Assert.Equal(2, models.FindAll(".comparison thead th").Count);
        Assert.Empty(models.FindAll("dialog, [type=submit], fieldset:not([disabled])"));
        Assert.Contains("does not exist", (await OpenAsync<ForecastPage>(context, Rival, PortfolioId)).Markup);
    }

    [Fact]
    public async Task A_superseded_or_withdrawn_forecast_is_not_called_tomorrows()
    {
        await PromoteAsync();
        Guid deployment = (await LiveAsync()).Id,
            first = (await Get<LiveForecasts>().CurrentAsync(Analyst, deployment, Token))!.Value;
        async Task<string> HeadingAsync(string query)
        {
            await using BunitContext context = NewContext();
            return (await OpenAsync<ForecastPage>(context, Analyst, PortfolioId, query)).Find("h2").TextContent.Trim();
        }

        await Get<LiveForecasts>().OrderAsync(Analyst, deployment, null, Token);
        await IdleAsync();
        Assert.Matches("^(?!Tomorrow).*Superseded$", await HeadingAsync($"issue={first}"));
        Assert.StartsWith("Tomorrow", await HeadingAsync("horizon=day"));

        await Get<Promotions>().StopAsync(Analyst, deployment, Token);
        Assert.Matches("^(?!Tomorrow).*Withdrawn$", await HeadingAsync($"issue={first}"));
        Assert.Equal("Issued forecasts", await HeadingAsync("horizon=day"));
    }

    [Fact]
    public async Task A_versions_options_are_worded_as_in_the_run_form()
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();

        var page = await OpenAsync<ModelsPage>(context, Analyst, PortfolioId, "versions=1");

        Dictionary<string, string> shown = page.FindAll(".all-options dt")
            .ToDictionary(name => name.FirstElementChild!.TextContent, name => name.NextElementSibling!.TextContent);
        Assert.Equal(
            ("Yes", "None", "Measured on unseen days"),
            (shown["Also model the total"], shown["Totals by attribute"], shown["How bands are set"])
        );
    }

    [Fact]
    public async Task The_week_shows_its_missing_days_until_a_button_has_them_forecast()
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();
        var page = await OpenAsync<ForecastPage>(context, Analyst, PortfolioId, "week=soon");
        await page.WaitForElementAsync(".chart", Patience);
        Assert.Equal(6, page.FindAll("td .badge").Count);
        Assert.Contains("No champion has forecast it.", page.Find("[aria-label='The rest of today']").TextContent);
        Assert.Contains("It used no weather.", page.Find("[aria-label=Tomorrow]").TextContent);
        Assert.Contains("This is grid import", page.Markup);

        await PressAsync(page, "Forecast today");
        await page.WaitForElementAsync("[aria-label='The rest of today'] .facts", Patience);
        await page.InvokeAsync(() =>
            page.FindAll("button").Single(button => button.TextContent.Contains("missing day")).ClickAsync()
        );

        // The last day is out of reach in the hour when London is a day ahead of UTC, and in the week before the clocks go back.
        await page.WaitForAssertionAsync(() => Assert.InRange(page.FindAll("td .badge").Count, 0, 2), Patience);
    }

    [Theory]
    [InlineData("Forecast import", Channel.Import)]
    [InlineData("Forecast net load", Channel.Net)]
    public async Task Export_raises_the_question_of_the_channel_and_either_answer_ends_it(string answer, Channel channel)
    {
        const string Question = "[aria-label='Import or net load']";
        async Task<PortfolioView> ImportAsync(string text)
        {
            await UploadAsync(text);
            await IdleAsync();
            return await Get<PortfolioStore>().GetAsync(Analyst, PortfolioId, Token);
        }

        Assert.False(
            (await ImportAsync("meter_id,timestamp,kwh\na,2024-01-17T00:00Z,1\na,2024-01-17T01:00Z,2")).NeedsChannelChoice
        );
        await ImportAsync("meter_id,timestamp,import kWh,export kWh\na,2024-01-18T00:00Z,1.1,0\na,2024-01-18T01:00Z,0.2,0.7");
        await using BunitContext context = NewContext();
        var overview = await OpenAsync<PortfolioPage>(context, Analyst with { Role = Role.Viewer }, PortfolioId);
        Assert.Empty((await overview.WaitForElementAsync(Question, Patience)).QuerySelectorAll("button"));
        var data = await OpenAsync<DataPage>(context, Analyst, PortfolioId);

        await PressAsync(data, answer);

        await data.WaitForAssertionAsync(() => Assert.Empty(data.FindAll(Question)), Patience);
        PortfolioView later = await ImportAsync(
            "meter_id,timestamp,import kWh,export kWh\na,2024-01-19T00:00Z,1,0\na,2024-01-19T01:00Z,0,3"
        );
        Assert.Equal((false, channel), (later.NeedsChannelChoice, later.Data!.Channel));
    }

    private async Task<Deployment> LiveAsync() =>
        (await Get<ModelRegistry>().DeploymentsAsync(Analyst, PortfolioId, Token))[0].Deployment;

    private async Task PromoteAsync()
    {
        var homes = new SamplePortfolio(2, 0, LocalDate.FromDateTime(DateTime.UtcNow).PlusDays(-1), 21).Generate();
        await UploadAsync(homes.WithMeters([homes.Meters[0] with { Id = Markup }, homes.Meters[1]]).ToCsv());
        await IdleAsync();
        await StartRunAsync(Horizon.Day, "last-week");
        await IdleAsync();
        var versions = await Get<ModelRegistry>().ListAsync(Analyst, PortfolioId, archived: false, page: 1, Token);
        await Get<Promotions>().PromoteAsync(Analyst, versions.Items[0].Version.Id, Token);
        await IdleAsync();
    }
}
