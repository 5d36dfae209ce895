using System.Text;
using AngleSharp.Dom;
using Bunit;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Portfolios;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Uploads;
using LoadForecast.Worker;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.DependencyInjection;
using MudBlazor.Services;

namespace LoadForecast.Portal.Tests;

/// <summary>Pages on the real platform and worker, without a browser.</summary>
public class PageTests : TestPlatform
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Theory]
    [InlineData("", "Europe/London", "Give the portfolio a name")]
    [InlineData("Shops", "Atlantis", "Unknown time zone 'Atlantis'")]
    [InlineData("Shops", "Europe/London", "Unknown holiday region '<b>GB</b>'", "<b>GB</b>")]
    [InlineData("HOMES", "Europe/London", "already a portfolio named 'HOMES'")]
    public async Task The_portfolio_form_says_what_is_wrong(string name, string zone, string message, string region = "")
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<NewPortfolioPage> page = context.Render<NewPortfolioPage>(parameters =>
            parameters.AddCascadingValue(Analyst)
        );

        await page.InvokeAsync(() => Field(page, "Name").InputAsync(name));
        await page.InvokeAsync(() => Field(page, "Time zone").InputAsync(zone));
        await page.InvokeAsync(() => Field(page, "Holiday region").InputAsync(region));
        await page.InvokeAsync(() => page.Find("form").SubmitAsync());

        Assert.Contains(message, page.Find(".mud-alert").TextContent);
        Assert.Single(await Get<PortfolioStore>().ListAsync(Analyst, Token));
    }

    [Fact]
    public async Task A_portfolios_holiday_region_is_set_kept_after_a_slip_and_cleared()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<DataPage> page = await OpenAsync<DataPage>(context, Analyst, PortfolioId);
        async Task<string> SaveAsync(string region)
        {
            await page.InvokeAsync(() => Field(page, "Holiday region").InputAsync(region));
            await page.InvokeAsync(() => page.Find("form").SubmitAsync());
            return page.Find("p[role=status]").TextContent;
        }

        Assert.Contains("holidays of GB-SCT", await SaveAsync("gb-sct"));
        Assert.Contains("holidays of GB-SCT", await SaveAsync("GB-X"));
        Assert.Contains("Choose from GB, GB-ENG", page.Find(".mud-alert").TextContent);
        Assert.Contains("No region is set", await SaveAsync(""));
        Assert.Empty(page.FindAll(".mud-alert"));
    }

    [Fact]
    public async Task A_new_portfolio_is_offered_a_gate_closure_which_can_be_changed_later()
    {
        await using BunitContext context = NewContext();
        IRenderedComponent<NewPortfolioPage> form = context.Render<NewPortfolioPage>(parameters =>
            parameters.AddCascadingValue(Analyst)
        );
        await form.InvokeAsync(() => Field(form, "Name").InputAsync("Shops"));
        await form.InvokeAsync(() => Field(form, "Time zone").InputAsync("UTC"));
        await form.InvokeAsync(() => form.Find("form").SubmitAsync());
        Portfolio made = (await Get<PortfolioStore>().ListAsync(Analyst, Token))[1].Portfolio;
        IRenderedComponent<DataPage> page = await OpenAsync<DataPage>(context, Analyst, made.Id);
        async Task<string> SaveAsync(string time)
        {
            await page.InvokeAsync(() => Field(page, "Gate closure").InputAsync(time));
            await page.InvokeAsync(() => page.FindComponent<GateClosureCard>().Find("form").SubmitAsync());
            return page.FindComponent<GateClosureCard>().Markup;
        }

        Assert.Equal(new TimeOnly(10, 0), made.GateClosure);
        Assert.Contains("at 11:30 the day before", await SaveAsync("11:30"));
        Assert.Matches("(?s)at 11:30 the day before.*Give a time of day like 10:00", await SaveAsync("noon"));
    }

    [Fact]
    public async Task A_viewer_gets_no_controls_and_a_rival_no_page()
    {
        await ImportAsync();
        await using BunitContext context = NewContext();
        async Task<string> MarkupAsync(Caller caller) => (await OpenAsync<DataPage>(context, caller, PortfolioId)).Markup;

        Assert.Matches("(?s)New run.*type=\"file\".*Save region", await MarkupAsync(Analyst));
        Assert.DoesNotMatch(
            "New run<|type=\"file\"|Save region|Save gate",
            await MarkupAsync(Analyst with { Role = Role.Viewer })
        );
        Assert.Contains("This portfolio does not exist.", await MarkupAsync(Rival));
    }

    [Fact]
    public async Task A_file_that_leaves_something_open_shows_its_first_rows_as_written()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 20).Select(hour => $"<b>a</b>;2024-01-18 {hour:00}:00;{500 + hour}");
        using var file = new MemoryStream(
            Encoding.UTF8.GetBytes($"Synthetic export\nmeter;time;value\n{string.Join('\n', rows)}")
        );
        Guid upload = await Get<UploadInbox>().PreviewAsync(Analyst, PortfolioId, "open.csv", file, Token);
        await IdleAsync();
        await using BunitContext context = NewContext();

        IRenderedComponent<UploadPage> page = await OpenAsync<UploadPage>(context, Analyst, upload);

        string[] shown =
        [
            .. page.FindAll("table[aria-label='The first rows, as written'] tbody tr")
                .Select(row => string.Join(';', row.Children.Skip(1).Select(cell => cell.TextContent)).TrimEnd(';')),
        ];
        Assert.Equal(["Synthetic export", "meter;time;value", .. rows.Take(10)], shown);
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private static IElement Field<T>(IRenderedComponent<T> page, string label)
        where T : IComponent =>
        page.Find($"[id='{page.FindAll("label").Single(element => element.TextContent.Trim() == label).GetAttribute("for")}']");

    private static async Task<IRenderedComponent<T>> OpenAsync<T>(BunitContext context, Caller caller, Guid id)
        where T : IComponent
    {
        IRenderedComponent<T> page = context.Render<T>(parameters => parameters.AddCascadingValue(caller).TryAdd("Id", id));
        await page.WaitForElementAsync("h1", Patience);
        return page;
    }

    private async Task ImportAsync()
    {
        await UploadAsync(Synthetic.Homes(3, 20).ToCsv());
        await IdleAsync();
    }

    private BunitContext NewContext()
    {
        var context = new BunitContext();
        context.JSInterop.Mode = JSRuntimeMode.Loose;
        context
            .Services.AddMudServices(mud => mud.PopoverOptions.CheckForPopoverProvider = false)
            .AddSingleton(TimeProvider.System)
            .AddSingleton(Models)
            .AddSingleton(Get<JobWatcher>())
            .AddSingleton(Get<PortfolioStore>())
            .AddSingleton(Get<UploadInbox>())
            .AddSingleton(Get<UploadReview>())
            .AddSingleton(Get<LayoutStore>())
            .AddSingleton(Get<DataHistory>())
            .AddSingleton(Get<RunLauncher>())
            .AddSingleton(Get<RunReports>());
        return context;
    }
}
