using System.Text.Json;

namespace LoadForecast.App.Tests;

public sealed class WeatherCommandTests : IDisposable
{
    private readonly TempFolder _home = new();
    private readonly OpenMeteoMock _service = new(TimeProvider.System);

    public void Dispose()
    {
        _service.Dispose();
        _home.Dispose();
    }

    [Fact]
    public async Task It_fetches_nothing_until_the_service_is_set_and_then_writes_files_that_a_backtest_replays()
    {
        Outcome unset = await RunAsync("weather", "Leeds");
        Assert.Equal((2, true), (unset.ExitCode, unset.Errors.Contains("Weather:ForecastUrl")));

        _home.Write("appsettings.json", JsonSerializer.Serialize(new { Weather = _service.Settings }));
        (string records, string forecasts) = (_home.PathOf("records.csv"), _home.PathOf("forecasts.csv"));
        Outcome fetched = await RunAsync([
            "weather",
            "London",
            "-33.87,151.21",
            .. "--from 2024-01-08 --to 2024-02-11 --timezone Europe/London".Split(' '),
            "--out",
            records,
            "--forecasts-out",
            forecasts,
        ]);
        Assert.True(fetched.ExitCode == 0, fetched.Errors);
        Assert.Contains("London was taken for London, England, United Kingdom, at 51.5, -0.1.", fetched.Errors);
        Assert.Contains("Weather data by Open-Meteo.com", fetched.Errors);
        Assert.Contains("London,2024-01-08T12:00:00Z,12.5,80,5,600,40,51.5,-0.1", File.ReadLines(records));
        Assert.Contains("London,2024-01-09T12:00:00Z,13.1,80,5,600,40,51.5,-0.1,2024-01-08T10:00:00Z", File.ReadLines(forecasts));

        Outcome tested = await Processes.RunAsync(
            Processes.LoadForecast,
            [
                "backtest",
                _home.Write("homes.csv", Synthetic.Homes(4, 35).ToCsv()),
                .. "--model vanilla --issue-time 10:00 --target-weather issued".Split(' '),
                "--weather",
                records,
                "--weather-forecasts",
                forecasts,
            ]
        );
        Assert.True(tested.ExitCode == 0, tested.Errors);

        Outcome newest = await RunAsync("weather", "Leeds");
        Assert.EndsWith(",issued_at", newest.Output.Split('\n')[0]);
        Assert.InRange(newest.Output.Count('\n'), 11 * 24, 13 * 24);
    }

    private Task<Outcome> RunAsync(params string[] arguments) =>
        Processes.RunAsync(Processes.LoadForecast, [.. arguments, "--home", _home.Root]);
}
