using Bunit;
using LoadForecast.Core.Readings;
using LoadForecast.Forecasting.Outlooks;
using LoadForecast.Platform.Outlooks;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Outlooks;
using Microsoft.AspNetCore.Components;

namespace LoadForecast.Portal.Tests;

public class OutlookPageTests : RunPagesTest
{
    private const string Segment = "<b>shops</b>";

    private static readonly Dataset Homes = Synthetic.Homes(count: 3, days: 60);

    private OutlookStore Store => Get<OutlookStore>();

    [Fact]
    public async Task The_form_refuses_a_slip_and_then_issues_what_was_typed()
    {
        await LoadAsync();
        await using BunitContext context = NewContext();
        var page = await OpenAsync<OutlookPage>(context, Analyst, PortfolioId);
        await page.WaitForAssertionAsync(() => Field(page, $"Renewal in {Segment}, %"), Patience);

        await SetAsync(page, $"Renewal in {Segment}, %", "80");
        await PressAsync(page, "Customers gained or lost");
        await SetAsync(page, "In segment", Segment);
        await SaveAsync(page, "Months", "40");
        Assert.Contains("It must be from 1 to 36", page.Markup);
        await SaveAsync(page, "Months", "2");

        await page.WaitForElementAsync("table[aria-label='Energy and peaks']", Patience);
        OutlookTerms terms = Assert.Single((await Store.ListAsync(Analyst, PortfolioId, 1, 10, Token)).Items).ReadTerms();
        Assert.Equal(
            (Segment, 80, Segment, -20),
            (
                terms.Plans.Single().Segment,
                terms.Plans[0].RenewalPercent,
                terms.Scenarios.Single().Segment,
                terms.Scenarios[0].CustomersPercent
            )
        );
        Assert.Equal(
            ["Apr 2024", "May 2024", "All"],
            page.FindAll("table[aria-label='Energy and peaks'] tbody th").Select(cell => cell.TextContent)
        );
        Assert.Empty(page.FindAll("b"));
    }

    [Fact]
    public async Task A_viewer_sees_a_colleagues_block_and_deletion_as_they_happen_and_can_change_nothing()
    {
        await LoadAsync();
        Guid id = await Store.StartAsync(Analyst, PortfolioId, "Budget", new() { Months = 1 }, Token);
        await IdleAsync();
        await using BunitContext first = NewContext(),
            second = NewContext();
        IRenderedComponent<IComponent> analyst = await OpenAsync<OutlookPage>(first, Analyst, PortfolioId, "view=cover"),
            viewer =
                await OpenAsync<OutlookPage>(
                    second,
                    Analyst with
                    {
                        Role = Role.Viewer,
                    },
                    PortfolioId,
                    $"view=cover&outlook={id}&scenario=gone"
                );

        await SaveAsync(analyst, "MW", "0.25");

        await viewer.WaitForAssertionAsync(
            () => Assert.Contains("0.25 MW of base, Apr 2024", viewer.Find("ul[aria-label=Blocks]").TextContent),
            Patience
        );
        Assert.Empty(viewer.FindAll("form, dialog"));
        await Store.DeleteAsync(Analyst, id, Token);
        await viewer.WaitForAssertionAsync(() => Assert.Contains("does not exist, or has been deleted", viewer.Markup), Patience);
    }

    private async Task LoadAsync()
    {
        await UploadAsync(Homes.ToCsv());
        await UploadAsync($"meter_id,segment\n{Homes.Meters[0].Id},{Segment}", UploadKind.Attributes);
        await IdleAsync();
    }
}
