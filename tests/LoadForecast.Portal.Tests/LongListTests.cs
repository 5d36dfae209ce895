using Bunit;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Platform.Erasures;
using LoadForecast.Platform.Quality;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tenants;
using LoadForecast.Portal.Admin;
using LoadForecast.Portal.Portfolios;
using LoadForecast.Portal.Quality;
using LoadForecast.Portal.Shell;

namespace LoadForecast.Portal.Tests;

public class LongListTests : RunPagesTest
{
    [Fact]
    public async Task A_few_names_are_a_list()
    {
        await using BunitContext context = NewContext();
        List<string> chosen = [];
        var choice = Choice(context, 3, chosen);

        await choice.Find("select").ChangeAsync("meter-2");

        Assert.Equal(4, choice.FindAll("option").Count);
        Assert.Equal(["meter-2"], chosen);
    }

    [Fact]
    public async Task Of_very_many_names_a_few_are_suggested_and_only_a_whole_one_is_taken()
    {
        await using BunitContext context = NewContext();
        List<string> chosen = [];
        var choice = Choice(context, 100_000, chosen);
        Assert.Equal(NameChoice.MostSuggested, choice.FindAll("option").Count);

        await choice.Find("input").InputAsync("r-99999");
        Assert.Equal("meter-99999", Assert.Single(choice.FindAll("option")).GetAttribute("value"));
        await choice.Find("input").InputAsync("Meter-7");
        await choice.Find("input").InputAsync("Meter-7x");
        choice.Render(parameters => parameters.Add(shown => shown.Value, "meter-7"));
        Assert.Equal("Meter-7x", choice.Find("input").GetAttribute("value"));
        await choice.Find("input").InputAsync("");

        Assert.Equal(["meter-7", ""], chosen);
    }

    [Fact]
    public async Task A_long_table_reads_only_a_window_and_says_when_it_cannot()
    {
        await using BunitContext context = NewContext();
        bool isGone = true;
        List<int> read = [];
        Task<IReadOnlyList<int>> ReadAsync(int skipped, int most, CancellationToken _)
        {
            read.Add(most);
            return isGone
                ? throw new NotFoundException("list")
                : Task.FromResult<IReadOnlyList<int>>([.. Enumerable.Range(skipped, most)]);
        }

        var table = context.Render<LongTable<int>>(parameters =>
            parameters
                .Add(shown => shown.Label, "Numbers")
                .Add(shown => shown.Rows, new Listing<int>("all", int.MaxValue, ReadAsync))
                .Add(shown => shown.Head, "")
                .Add(shown => shown.Row, number => $"<tr><td>{number}</td></tr>")
        );
        Assert.Contains("list", (await table.WaitForElementAsync("[role=alert]", Patience)).TextContent);

        isGone = false;
        await table.Find("button").ClickAsync();

        Assert.Empty(table.FindAll("[role=alert]"));
        Assert.Equal(read[^1], table.FindAll("td").Count);
    }

    [Fact]
    public async Task A_years_rulings_are_shown_a_page_at_a_time()
    {
        await using BunitContext context = NewContext();
        Ruling[] rulings =
        [
            .. Enumerable
                .Range(0, 365)
                .Select(day => new Ruling
                {
                    PortfolioId = PortfolioId,
                    Kind = RulingKind.Accepted,
                    FirstDay = new DateOnly(2024, 1, 1).AddDays(day),
                    LastDay = new DateOnly(2024, 1, 1).AddDays(day),
                    Note = $"Case {day}",
                    CreatedBy = Analyst.Name,
                    CreatedAt = DateTime.UtcNow,
                }),
        ];

        var list = context.Render<RulingList>(parameters =>
            parameters
                .AddCascadingValue(Analyst)
                .Add(shown => shown.Label, "Accepted readings")
                .Add(shown => shown.Noun, "acceptance")
                .Add(shown => shown.PageKey, "accepted")
                .Add(shown => shown.Page, "2")
                .Add(shown => shown.Rulings, rulings)
        );
        await list.Find("[aria-label='Last acceptances']").ClickAsync();

        Assert.Equal(10, list.FindAll("li").Count);
        Assert.Contains("Case 10", list.Find("li").TextContent);
        Assert.EndsWith("accepted=37", AddressIn(context));
    }

    [Fact]
    public async Task An_erasure_names_only_the_first_of_the_files_that_held_the_meter()
    {
        for (int day = 10; day < 22; day++)
        {
            await UploadAsync(
                $"meter_id,timestamp,kwh\na,2024-01-{day}T00:00Z,1\na,2024-01-{day}T01:00Z,2\nb,2024-01-{day}T00:00Z,1"
            );
        }

        await IdleAsync();
        var admin = Analyst with { Role = Role.TenantAdmin };
        await Get<MeterEraser>().EraseAsync(admin, PortfolioId, "a", Token);
        await IdleAsync();
        await using BunitContext context = NewContext();

        var page = await OpenAsync<OwnDataPage>(context, admin, Guid.Empty);

        Assert.Equal(10, page.FindAll("a[href^='uploads/']").Count);
        Assert.Matches(
            @"(?s)It came in 12 files: .*upload\.csv\s* and 2 more\.",
            page.Find("[aria-label='Erased meters']").TextContent
        );
    }

    [Fact]
    public async Task Earlier_runs_take_the_place_of_later_ones()
    {
        await UploadAsync(Synthetic.Homes(1, 21).ToCsv());
        await IdleAsync();
        for (int run = 0; run < 26; run++)
        {
            await StartRunAsync(Horizon.Day, "last-week");
        }

        await using BunitContext context = NewContext();
        var first = await OpenAsync<PortfolioRunsPage>(context, Analyst, PortfolioId);
        Assert.Equal(25, first.FindAll("tbody tr").Count);
        Assert.Equal("Earlier runs", first.Find("a[href$='page=2']").TextContent.Trim());

        var second = await OpenAsync<PortfolioRunsPage>(context, Analyst, PortfolioId, "page=2");
        Assert.Single(second.FindAll("tbody tr"));
    }

    private static IRenderedComponent<NameChoice> Choice(BunitContext context, int names, List<string> chosen) =>
        context.Render<NameChoice>(parameters =>
            parameters
                .Add(choice => choice.Label, "Group")
                .Add(choice => choice.None, "All groups")
                .Add(choice => choice.Names, [.. Enumerable.Range(0, names).Select(number => $"meter-{number}")])
                .Add(choice => choice.ValueChanged, chosen.Add)
        );
}
