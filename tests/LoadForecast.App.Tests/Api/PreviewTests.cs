using System.Text.Json.Nodes;

namespace LoadForecast.App.Tests.Api;

public class PreviewTests(Server server) : IClassFixture<Server>
{
    private const string Unclear = "meter,time,value\na,2024-01-18 00:30,500\na,2024-01-18 01:00,1250";

    [Fact]
    public async Task A_file_is_shown_corrected_and_only_then_imported_and_the_next_is_read_the_same_way()
    {
        Client admin = await server.NewTenantAsync();
        string portfolio = await admin.NewPortfolioAsync();
        async Task<JsonNode> SettledAsync(Answer accepted)
        {
            await admin.FinishAsync($"/jobs/{accepted["jobId"]}");
            return (await admin.DoAsync($"GET /uploads/{accepted.Json["upload"]!["id"]}")).Json;
        }

        JsonNode open = await SettledAsync(await admin.DoAsync($"POST /portfolios/{portfolio}/previews", Client.Form(Unclear)));
        string upload = $"/uploads/{open["upload"]!["id"]}";
        Assert.Equal("open", (string?)open["upload"]!["state"]);
        Assert.Contains(open["reading"]!["notes"]!.AsArray(), note =>
            ($"{note!["kind"]}", $"{note["option"]}") == ("question", "unit")
        );
        Assert.Equal(400, (await admin.SendAsync($"POST {upload}/confirm")).Status);

        JsonNode ready = await SettledAsync(await admin.DoAsync($"POST {upload}/read?unit=wh&stamps=end"));
        Assert.Equal("ready", (string?)ready["upload"]!["state"]);
        Assert.Contains("1.25", ready["reading"]!["rows"]![2]!.AsArray().Select(cell => $"{cell}"));
        Assert.Empty(await server.QueryAsync("SELECT Id FROM DataVersions"));

        JsonNode imported = await SettledAsync(await admin.DoAsync($"POST {upload}/confirm"));
        await admin.UploadAsync(portfolio, Unclear.Replace("-18", "-19"));
        Assert.Equal("imported", (string?)imported["upload"]!["state"]);
        Assert.Equal(
            [
                "a,2024-01-18T00:00:00Z,0.5",
                "a,2024-01-18T00:30:00Z,1.25",
                "a,2024-01-19T00:00:00Z,0.5",
                "a,2024-01-19T00:30:00Z,1.25",
            ],
            (await admin.DoAsync($"GET /portfolios/{portfolio}/readings")).Text.Split('\n')[1..^1]
        );
    }
}
