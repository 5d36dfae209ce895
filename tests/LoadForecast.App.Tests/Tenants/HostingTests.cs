using System.Diagnostics;
using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Tenants;

public sealed class HostingTests : IDisposable
{
    private readonly TempFolder _home = new();

    [Theory]
    [InlineData("127.0.0.0/8", true)]
    [InlineData("192.0.2.1", false)]
    public async Task Only_a_trusted_proxy_is_believed_on_the_scheme_and_on_whose_tries_are_counted(string proxy, bool isTrusted)
    {
        await using RunningServer server = await RunningServer.StartAsync(
            _home,
            $$"""{ "Site": { "PublicUrl": "https://forecast.example", "TrustedProxies": ["{{proxy}}"], "SignInsPerMinute": 2 } }"""
        );
        WebUser From(string address, string host = "forecast.example") =>
            new(server.Url)
            {
                Headers =
                {
                    ["Host"] = host,
                    ["X-Forwarded-For"] = address,
                    ["X-Forwarded-Proto"] = "https",
                },
            };
        WebUser admin = From("198.51.100.1");

        Assert.StartsWith("https://forecast.example/link?secret=", server.SetUpLink);
        Assert.StartsWith($"{(isTrusted ? "https" : "http")}://forecast.example/sign-in", (await admin.SendAsync("GET /")).Text);
        await admin.UseLinkAsync(server.SetUpLink!, WebUser.Password, "root@platform.example");
        Assert.Matches(
            "^loadforecast=.*; secure; samesite=lax; httponly$",
            admin
                .LastHeaders!.GetValues("Set-Cookie")
                .Single(cookie => cookie.StartsWith("loadforecast=", StringComparison.Ordinal))
        );
        Assert.Contains("max-age", admin.LastHeaders.GetValues("Strict-Transport-Security").Single());
        Assert.Contains("default-src 'self'", admin.LastHeaders.GetValues("Content-Security-Policy").Single());
        Assert.Contains($"from {(isTrusted ? "198.51.100.1" : "127.0.0.1")}.", (await admin.SendAsync("GET /audit.csv")).Text);
        Assert.Equal(400, (await From("198.51.100.1", "other.example").SendAsync("GET /sign-in")).Status);

        // Five, so that the minute's end cannot hide the limit.
        Answer[] tries = await Task.WhenAll(
            Enumerable.Range(0, 5).Select(_ => From("198.51.100.1").SignInAsync("nobody@one.example"))
        );
        Assert.Contains(tries, answer => answer.Status == 429 && answer.Text.Contains("Wait a minute"));
        Answer[] others = await Task.WhenAll(
            Enumerable.Range(2, 5).Select(client => From($"198.51.100.{client}").SignInAsync("nobody@one.example"))
        );
        Assert.Equal(isTrusted, others.All(answer => answer.Status == 200));
    }

    [Fact]
    public async Task The_set_up_link_is_printed_until_it_is_used_and_no_secret_or_reading_is_logged()
    {
        await using RunningServer first = await RunningServer.StartAsync(_home);
        await first.StopAsync();
        await using RunningServer server = await RunningServer.StartAsync(
            _home,
            """{ "Logging": { "LogLevel": { "Default": "Debug" } } }"""
        );
        Assert.Contains(
            "has been used, replaced",
            (await new WebUser(server.Url).SendAsync($"GET {new Uri(first.SetUpLink!).PathAndQuery}")).Text
        );
        await WebUser.JoinAsync(server.Url, server.SetUpLink!, "root@platform.example");
        await new WebUser(server.Url).SignInAsync("root@platform.example");
        var admin = new Client(
            server.Url,
            (string)
                JsonNode.Parse(
                    (
                        await Processes.RunAsync(Processes.LoadForecast, "admin", "create-tenant", "One", "--home", _home.Root)
                    ).Output
                )!["apiKey"]!
        );
        string portfolio = await admin.NewPortfolioAsync();
        await admin.UploadAsync(
            portfolio,
            "meter_id,timestamp,kwh\nhidden-meter,2024-01-08T00:00Z,1.23456\nhidden-meter,2024-01-08T00:30Z,1.23456"
        );
        await admin.UploadAsync(portfolio, "meter_id,timestamp,kwh\nhidden-meter,never,1.23456");

        string log = await server.StopAsync();

        Assert.Contains("dbug:", log);
        Assert.DoesNotContain("warn: Microsoft.AspNetCore", log);
        Assert.All([server.SetUpLink!.Split('=')[1], WebUser.Password, admin.Key!, "hidden-meter", "1.23456"], secret =>
            Assert.DoesNotContain(secret, log)
        );
        await using RunningServer later = await RunningServer.StartAsync(_home);
        Assert.Null(later.SetUpLink);
    }

    [Fact]
    public async Task A_server_on_the_demos_folder_has_no_demo_accounts()
    {
        using (
            Process demo = Processes.Start(Processes.LoadForecast, ["demo", "--urls", "http://127.0.0.1:0", "--home", _home.Root])
        )
        {
            await demo.StandardOutput.ReadLineAsync(TestContext.Current.CancellationToken);
            demo.Kill();
            await demo.WaitForExitAsync(TestContext.Current.CancellationToken);
        }

        string[] account = File.ReadLines(_home.PathOf("demo-passwords.txt")).First().Split(' ');
        await using RunningServer server = await RunningServer.StartAsync(_home);

        Assert.Contains(
            "The email or the password is wrong",
            (await new WebUser(server.Url).SignInAsync(account[0], account[1])).Text
        );
        Assert.NotNull(server.SetUpLink);
    }

    public void Dispose() => _home.Dispose();
}
