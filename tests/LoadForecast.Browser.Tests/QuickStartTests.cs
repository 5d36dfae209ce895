using System.Text.Json;
using LoadForecast.Core.Samples;
using Microsoft.Playwright;
using NodaTime;

namespace LoadForecast.Browser.Tests;

public sealed class QuickStartTests : IDisposable
{
    private const string Email = "analyst@one.example";

    private readonly TempFolder _home = new();
    private readonly OpenMeteoMock _weather = new(TimeProvider.System);

    public void Dispose()
    {
        _weather.Dispose();
        _home.Dispose();
    }

    [Fact]
    public async Task An_empty_tenant_has_a_nomination_in_under_ten_clicks_and_then_connects_a_server()
    {
        Prerequisites.Chromium();
        using FileServer sftp = await FileServer.SftpAsync();
        await using RunningServer server = await RunningServer.StartAsync(
            _home,
            JsonSerializer.Serialize(
                new { Weather = _weather.Settings, Connections = new { AllowedNetworks = (string[])["127.0.0.1"] } }
            )
        );
        await (await Client.OfNewTenantAsync(server.Url, _home.Root)).NewUserAsync("analyst", Email);
        await using Visitor analyst = await Visitor.SignInAsync(server.Url, Email, WebUser.Password);
        LocalDate today = SystemClock.Instance.GetCurrentInstant().InUtc().Date;
        string csv = new SamplePortfolio(0, 4, today.PlusDays(-1), 42) { IntervalMinutes = 60 }
            .Generate()
            .ToCsv();

        // Each step is one click, be it into a field or on the box that opens the file chooser.
        Func<Task>[] clicks =
        [
            () => analyst.FollowAsync("Start from a meter file"),
            async () =>
            {
                await analyst.Page.GetByLabel("Files to upload").SetInputFilesAsync(Uploading.File("sites.csv", csv));
                await analyst.SeesAsync("sites.csv");
            },
            () => analyst.FillAsync("Town", "Leeds"),
            () => analyst.PressAsync("Continue"),
            async () =>
            {
                await analyst.SeesAsync("Its days follow Europe/London.");
                await analyst.CheckAccessibilityAsync();
                await analyst.PressAsync("Confirm and start");
            },
            () => analyst.FollowAsync("Open the nomination"),
        ];
        foreach (Func<Task> click in clicks)
        {
            await click();
        }

        await analyst.SeesAsync("The file for the market");
        await analyst.SeesAsync("Weather data by Open-Meteo.com");
        await analyst.OpenTabAsync("Runs");
        await analyst.FollowAsync("First test");
        await analyst.SeesAsync("7-day average");

        await analyst.FollowAsync("Leeds");
        await analyst.OpenTabAsync("Connections");
        await analyst.SeesAsync("Weather for Leeds, England, United Kingdom");
        await analyst.CheckAccessibilityAsync();
        await analyst.FollowAsync("Add SFTP delivery");
        await analyst.FillAsync("Address", sftp.Address);
        await analyst.FillAsync("User", sftp.User);
        await analyst.FillAsync("Or a private key", sftp.Secret);
        await analyst.PressAsync("Add connection");
        await analyst.PressAsync("Test");
        await analyst.SeesAsync($"The server's host key is {sftp.HostKey}.");
        await analyst.PressAsync("Trust this key");
        await analyst.SeesAsync("It works. A file can be written there.");
        await Assertions.Expect(analyst.Page.GetByLabel("Host key")).ToHaveValueAsync(sftp.HostKey!);
        Assert.DoesNotContain(sftp.Secret.Split('\n')[2], await analyst.Page.ContentAsync());
        await analyst.CheckAccessibilityAsync();
        await analyst.PressAsync("Pause");
        await analyst.SeesAsync("Paused");
    }
}
