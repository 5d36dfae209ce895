using Bunit;
using LoadForecast.Core.Samples;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Registry;
using LoadForecast.Platform.Retention;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Forecasts;
using LoadForecast.Portal.Monitoring;
using LoadForecast.Portal.Registry;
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
    public async Task A_versions_options_are_worded_as_in_the_run_form()
    {
        await PromoteAsync();
        await using BunitContext context = NewContext();

        var page = await OpenAsync<ModelsPage>(context, Analyst, PortfolioId, "versions=1");

        Dictionary<string, string> shown = page.FindAll(".all-options dt")
            .ToDictionary(name => name.FirstElementChild!.TextContent, name => name.NextElementSibling!.TextContent);
        Assert.Equal(("Yes", "None", "calibrated"), (shown["Forecast of sum"], shown["Segments"], shown["Intervals"]));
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
