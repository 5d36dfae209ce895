using Bunit;
using LoadForecast.Platform.Tenants;
using LoadForecast.Platform.Uploads;
using LoadForecast.Portal.Charts;
using LoadForecast.Portal.Meteorology;

namespace LoadForecast.Portal.Tests;

public class WeatherPageTests : RunPagesTest
{
    [Fact]
    public async Task Without_weather_the_page_says_what_to_upload_and_a_rival_gets_no_page()
    {
        await using BunitContext context = NewContext();
        async Task<string> MarkupAsync(Caller caller) => (await OpenAsync<WeatherPage>(context, caller, PortfolioId)).Markup;

        Assert.Contains("Upload weather", await MarkupAsync(Analyst));
        Assert.Contains("An analyst can upload it.", await MarkupAsync(Analyst with { Role = Role.Viewer }));
        Assert.Contains("This portfolio does not exist.", await MarkupAsync(Rival));
    }

    [Theory]
    [InlineData("location=ulm&measure=wind&issue=20240107T060000Z", "m/s: Recorded 4, Newest forecast 6, Issued 7 Jan 2024, 06:00 5")]
    [InlineData("location=Ulm", "°C: Recorded 1, Newest forecast 3")]
    [InlineData("location=gone&measure=cloud&issue=x&zoom=y", "°C: Recorded 9")]
    public async Task The_address_chooses_what_the_chart_shows(string query, string lines)
    {
        await UploadAsync(
            """
            location,timestamp,temperature_c,wind_speed_ms,issued_at
            <b>Aalen</b>,2024-01-08T00:00Z,9,,
            Ulm,2024-01-08T00:00Z,1,4,
            Ulm,2024-01-08T00:00Z,2,5,2024-01-07T06:00Z
            Ulm,2024-01-08T00:00Z,3,6,2024-01-07T18:00Z
            """,
            UploadKind.Weather
        );
        await IdleAsync();
        await using BunitContext context = NewContext();

        var page = await OpenAsync<WeatherPage>(context, Analyst with { Role = Role.Viewer }, PortfolioId, query);

        ChartData chart = page.FindComponent<TimeChart>().Instance.Data;
        Assert.Equal(lines, $"{chart.Unit}: {string.Join(", ", chart.Lines.Select(line => $"{line.Name} {line.Values[0]}"))}");
        Assert.Equal(["<b>Aalen</b>", "Ulm"], page.FindAll("table[aria-label=Locations] tbody th").Select(cell => cell.TextContent));
        Assert.Contains("tomorrow is missing for all 2 locations", page.Find("ul[aria-label='What is missing']").TextContent);
    }
}
