using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class ProgrammeTests(DemoFixture fixture)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task An_account_manager_goes_from_the_queue_to_an_exported_shortlist()
    {
        await using Visitor manager = await Visitor.SignInAsync(await fixture.DemoAsync(), "manager@northwind.example");
        (IPage page, ILocator rows) = (manager.Page, manager.Table("Candidates").Locator("tbody tr:has(td)"));
        await page.Locator(".tile", new() { HasText = "56 meters" }).First.ClickAsync();
        await manager.OpenTabAsync("Programmes");
        await page.GetByLabel("Name").FillAsync($"Winter {Markup}");
        await page.GetByLabel("Target, kW").FillAsync("2");
        await manager.CheckAccessibilityAsync();
        await manager.PressAsync("Create and rank");
        await Expect(page.Locator(".stats")).ToContainTextAsync("Takes");
        await manager.CheckAccessibilityAsync();
        await Expect(rows.Nth(2)).ToBeVisibleAsync();
        string[] top = [.. (await rows.GetByRole(AriaRole.Link).AllInnerTextsAsync()).Take(3)];

        await page.GetByLabel($"Tick {top[0]}").CheckAsync();
        await page.GetByLabel("Action").SelectOptionAsync("Reject");
        await page.GetByLabel("Reason").FillAsync("Medical equipment");
        await manager.PressAsync("Apply");
        await Expect(rows.First).ToContainTextAsync("Rejected");
        await Expect(rows.First).Not.ToContainTextAsync("Selected");

        await manager.FollowAsync(top[1]);
        foreach (string note in new[] { string.Concat(Enumerable.Repeat("A long call. ", 100)).Trim(), Markup })
        {
            await page.GetByLabel("New note").FillAsync(note);
            await manager.PressAsync("Add note");
            await Expect(page.Locator(".history")).ToContainTextAsync(note);
        }

        await page.GetByLabel("State").SelectOptionAsync("Shortlisted");
        await page.GetByLabel("Owner").SelectOptionAsync("manager@northwind.example");
        await manager.PressAsync("Save decision");
        await Expect(page.Locator(".history")).ToContainTextAsync("Moved from New to Shortlisted");
        await manager.CheckAccessibilityAsync();
        await manager.FollowAsync("Call brief");
        await Expect(page.Locator(".brief")).ToContainTextAsync(Markup);
        await manager.CheckAccessibilityAsync();
        byte[] printed = await page.PdfAsync(
            new()
            {
                Format = "Letter",
                Margin = new()
                {
                    Top = "1.5cm",
                    Bottom = "1.5cm",
                    Left = "1cm",
                    Right = "1cm",
                },
            }
        );
        Assert.Equal(1, Regex.Count(Encoding.Latin1.GetString(printed), @"/Type\s*/Page\b"));

        await manager.FollowAsync($"Winter {Markup}");
        await manager.OpenTabAsync("Selection");
        await manager.PressAsync("Shortlist the new ones");
        await Expect(page.Locator(".verdict")).ToContainTextAsync("Shortlisted");
        await manager.CheckAccessibilityAsync();
        await manager.OpenTabAsync("Queue");
        await page.GetByLabel("Show").SelectOptionAsync("Mine");
        await Expect(rows.GetByRole(AriaRole.Link)).ToHaveTextAsync([top[1]]);
        await page.GetByLabel("Show").SelectOptionAsync("Everyone");
        await manager.SeesAsync("56 customers");

        // Only the rows in view are there, and the last comes with scrolling.
        ILocator last = rows.Locator("td.wide-only.number").GetByText("56", new() { Exact = true });
        await Expect(rows.Nth(5)).ToBeVisibleAsync();
        await Expect(last).ToHaveCountAsync(0);
        await page.GetByLabel("Candidates, scrollable").EvaluateAsync("list => list.scrollTo(0, list.scrollHeight)");
        await Expect(last).ToBeAttachedAsync();
        await page.GetByLabel("State").SelectOptionAsync("Shortlisted");
        await Expect(rows.First).ToContainTextAsync("Shortlisted");
        IDownload download = await page.RunAndWaitForDownloadAsync(() => manager.FollowAsync("CSV for programs"));

        string[] lines = await File.ReadAllLinesAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Equal(await rows.GetByRole(AriaRole.Link).AllInnerTextsAsync(), lines[1..].Select(line => line.Split(',')[0]));
        Assert.True(lines.Length > 2);
        Assert.Contains($"{Markup},", lines[1]);
        await Expect(page.Locator("img[src=x]")).ToHaveCountAsync(0);
    }

    [Fact]
    public async Task The_demos_past_event_shows_its_reduction_and_another_can_be_uploaded()
    {
        RunningDemo demo = await fixture.DemoAsync();
        await using Visitor manager = await Visitor.SignInAsync(demo, "manager@southerncross.example");
        IPage page = manager.Page;
        await manager.FollowAsync("Evening peak");
        await manager.OpenTabAsync("Events");
        await page.WaitForURLAsync("**/events");
        await ReloadUntilAsync(page, manager.Table("Events"));

        await page.GetByLabel("List of events")
            .SetInputFilesAsync(Uploading.File("events.csv", "start,end\n2090-01-18 17:00,2090-01-18 20:00"));
        await Expect(manager.Table("Events")).ToContainTextAsync("There are no readings for this time.");
        await manager.CheckAccessibilityAsync();
        await manager.Table("Events").GetByRole(AriaRole.Link).Last.ClickAsync();
        await Expect(page.Locator(".verdict")).ToContainTextAsync("clearly more than the baseline's own error");
        await manager.CheckAccessibilityAsync();
        await manager.FillAsync("Hours", "18:00-19:00");
        await manager.PressAsync("Save event");
        await Expect(page.Locator(".verdict")).ToContainTextAsync("manager@southerncross.example edited the event.");
        await manager.CheckAccessibilityAsync();
        await page.GetByLabel("Baseline", new() { Exact = true }).SelectOptionAsync("Highest 4 of 5 days (PJM)");
        await Expect(page.Locator("main")).ToContainTextAsync("by the baseline Highest 4 of 5 days (PJM)");
        await manager.Table("Customers").GetByRole(AriaRole.Link).First.ClickAsync();
        await Expect(page.Locator(".day-uses")).ToContainTextAsync("not chosen");
        await manager.CheckAccessibilityAsync();

        string customer = page.Url;
        await manager.FollowAsync("Evening peak");
        await manager.OpenTabAsync("Peaks");
        await page.WaitForURLAsync("**/peaks");
        await ReloadUntilAsync(page, manager.Table("Days ahead"));
        await manager.CheckAccessibilityAsync();
        ILocator suggested = manager.Table("Days ahead").GetByRole(AriaRole.Link).First;
        string hours = await suggested.InnerTextAsync();
        await suggested.ClickAsync();
        await Expect(page.GetByLabel("Hours")).ToHaveValueAsync(hours);

        await using Visitor rival = await Visitor.SignInAsync(demo, "admin@northwind.example");
        await rival.OpenMissingAsync(customer);
    }

    // The demo adds its event and its champion while it runs, and these pages do not wait for them.
    private static async Task ReloadUntilAsync(IPage page, ILocator wanted)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(15));
        while (await wanted.CountAsync() == 0)
        {
            await Task.Delay(TimeSpan.FromSeconds(1), patience.Token);
            await page.ReloadAsync();
            await page.Locator(".tabs ~ .card").First.WaitForAsync();
        }
    }
}
