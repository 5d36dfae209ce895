using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using NodaTime;

namespace LoadForecast.App.Tests;

/// <summary>The command line with an issue time, longer horizons and weather forecasts.</summary>
public sealed class GateClosureCommandTests : IDisposable
{
    private const int Hours = 24 * 30;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_an_issue_time_the_forecast_is_for_the_day_after_and_each_row_says_what_it_is()
    {
        Dictionary<string, string>[] rows = await ForecastAsync(
            Synthetic.Monday,
            "--model last-value --issue-time 10:00 --horizon 2d"
        );

        Assert.Equal(48, rows.Length);
        Assert.All(rows, row =>
            Assert.Equal(
                ("2024-02-08T00:00:00Z", "2024-02-07T10:00:00Z", "import", "kWh"),
                (row["origin"], row["issued_at"], row["channel"], row["unit"])
            )
        );
    }

    [Fact]
    public async Task An_origin_far_beyond_the_readings_comes_from_a_model_that_was_trained_for_it()
    {
        Dictionary<string, string>[] rows = await ForecastAsync(
            Synthetic.Monday,
            "--model gbm --set trees=5 --origin 2024-02-17"
        );

        Assert.Equal(Enumerable.Repeat("", 24), rows.Select(row => row["fallback"]));
    }

    [Fact]
    public async Task A_forecast_for_today_uses_the_weather_forecast_that_was_issued_today()
    {
        // The zone is one in which it is about noon.
        Instant now = SystemClock.Instance.GetCurrentInstant();
        int offset = 12 - now.InUtc().Hour;
        LocalDate today = now.WithOffset(Offset.FromHours(offset)).Date;
        Instant midnight = today.AtMidnight().WithOffset(Offset.FromHours(offset)).ToInstant();
        IEnumerable<string> Issue(int hour, int celsius) =>
            Enumerable
                .Range(0, 24)
                .Select(at => $"{midnight + Duration.FromHours(hour)},{midnight + Duration.FromHours(at)},{celsius}");
        _folder.Write("issues.csv", string.Join('\n', ["issued_at,timestamp,temperature_c", .. Issue(-18, 14), .. Issue(6, 4)]));

        Dictionary<string, string>[] rows = await ForecastAsync(
            today.PlusDays(-30),
            $"--model vanilla --weather-forecasts {_folder.PathOf("issues.csv")} --timezone Etc/GMT{-offset:+0;-0}",
            offset
        );

        Assert.Equal(30 - 4, double.Parse(rows[18]["forecast"], CultureInfo.InvariantCulture), 0.1);
    }

    [Fact]
    public async Task A_week_at_gate_closure_has_the_independent_scorers_figures()
    {
        (string script, string python) = (Prerequisites.Shared("bench/run.py"), await Prerequisites.PythonWithPandasAsync());

        Outcome outcome = await Processes.RunAsync(python, "-B", script, Processes.LoadForecast, "texas-week", "last-week");

        Assert.True(outcome.ExitCode == 0, outcome.Output + outcome.Errors);
        Dictionary<string, double> theirs = JsonSerializer.Deserialize<Dictionary<string, double>>(outcome.Output)!;
        double Ours(string row, int column) =>
            double.Parse(
                Regex
                    .Match(outcome.Errors, $@"^ {row} +(?:([-\d.,]+) +)+", RegexOptions.Multiline)
                    .Groups[1]
                    .Captures[column]
                    .Value,
                CultureInfo.InvariantCulture
            );
        Assert.Equal(theirs["wape"], Ours("last-week", 2), 0.006);
        Assert.Equal(theirs["total_wape"], Ours("last-week, summed", 1), 0.006);
        Assert.Equal(theirs["wape_last"], Ours("last-week, day 7", 3), 0.006);
    }

    // One meter for thirty days, which reads 30 less the temperature.
    private async Task<Dictionary<string, string>[]> ForecastAsync(LocalDate firstDay, string options, int offset = 0)
    {
        Instant first = firstDay.AtMidnight().WithOffset(Offset.FromHours(offset)).ToInstant();
        string Table(string header, Func<int, int> value) =>
            string.Join(
                '\n',
                Enumerable
                    .Range(0, Hours)
                    .Select(hour => $"{first + Duration.FromHours(hour)},{value(hour * hour % 17)}")
                    .Prepend(header)
            );
        _folder.Write("in.csv", Table("timestamp,kwh", celsius => 30 - celsius));
        _folder.Write("weather.csv", Table("timestamp,temperature_c", celsius => celsius));

        Outcome outcome = await Processes.RunAsync(
            Processes.LoadForecast,
            ["forecast", _folder.PathOf("in.csv"), "--weather", _folder.PathOf("weather.csv"), .. options.Split(' ')]
        );

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        string[][] lines = [.. outcome.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Where(line => line[0] != "(total)").Select(line => lines[0].Zip(line).ToDictionary())];
    }
}
