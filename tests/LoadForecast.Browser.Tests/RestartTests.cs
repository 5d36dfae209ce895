using static Microsoft.Playwright.Assertions;

namespace LoadForecast.Browser.Tests;

[Collection("One demo at a time")]
public class RestartTests
{
    [Fact]
    public async Task A_demo_on_the_users_data_survives_a_kill_and_keeps_what_is_there()
    {
        Prerequisites.Chromium();
        using TempFolder home = new(),
            data = new();
        data.Write("readings.csv", Synthetic.Homes(count: 5, days: 30).ToCsv());
        string[] options = ["--data", data.Root, "--timezone", "Europe/London"];
        Dictionary<string, string> passwords;
        await using (RunningDemo first = await RunningDemo.StartAsync(home.Root, options))
        {
            passwords = first.Passwords;
            Outcome rival = await Processes.RunAsync(
                Processes.LoadForecast,
                "demo",
                "--urls",
                "http://127.0.0.1:0",
                "--home",
                home.Root
            );
            Assert.Contains("another LoadForecast is using it", rival.Errors);
        }

        await using RunningDemo second = await RunningDemo.StartAsync(home.Root, options);
        await using Visitor analyst = await Visitor.SignInAsync(second, "analyst@northwind.example");

        Assert.Equal(9, passwords.Values.Distinct().Count());
        Assert.Equal(passwords, second.Passwords);
        await Expect(analyst.Table("Runs").Locator("tbody tr")).ToContainTextAsync(["Finished"]);
        await Expect(analyst.Table("Runs").Locator("tbody tr")).ToHaveCountAsync(1);
        await Expect(analyst.Page.Locator(".tile")).ToContainTextAsync("5 meters, every 60 minutes");
    }
}
