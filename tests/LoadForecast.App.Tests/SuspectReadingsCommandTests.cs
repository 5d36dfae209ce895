using System.Globalization;
using LoadForecast.Core.Readings;
using NodaTime;

namespace LoadForecast.App.Tests;

public sealed class SuspectReadingsCommandTests : IDisposable
{
    private static readonly Dataset Homes = Synthetic.Homes(40, 45);
    private static readonly LocalDate Yesterday = Homes.LastDay;

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task No_bad_file_moves_the_total_by_six_percent_or_changes_its_day()
    {
        const string Gbm = "forecast --model gbm --set trees=40";
        Outcome clean = await RunAsync(Gbm, Homes);
        (string day, double kwh) = Total(clean);
        Assert.DoesNotContain("Held back", clean.Errors);

        foreach (Dataset bad in Bad())
        {
            Outcome outcome = await RunAsync(Gbm, bad);
            Assert.Equal(day, Total(outcome).Origin);
            Assert.InRange(Total(outcome).Kwh / kwh, 0.94, 1.06);
            Assert.Contains("warning: Held back", outcome.Errors);
        }
    }

    [Fact]
    public async Task A_day_in_another_unit_gives_the_forecast_of_a_day_that_is_late()
    {
        string forecast = $"forecast --model gbm --set trees=10 --origin {Yesterday.PlusDays(1):R}";

        Assert.Equal(
            (await RunAsync(forecast, Homes.Changed(Yesterday, Yesterday, _ => float.NaN))).Output,
            (await RunAsync(forecast, Homes.Changed(Yesterday, Yesterday, kwh => kwh * 1000))).Output
        );
    }

    [Fact]
    public async Task Sentinels_and_readings_dated_ahead_leave_the_ranking_as_it_was()
    {
        const string Candidates = "candidates --window 17:00-20:00";
        Dataset missing = Homes.Changed(Yesterday, Yesterday, _ => float.NaN, meters: 1),
            sentinels = Homes.Changed(Yesterday, Yesterday, _ => 99999, meters: 1);

        Assert.Equal((await RunAsync(Candidates, Homes)).Output, (await RunAsync(Candidates, Homes.WithLastDayAhead(60))).Output);
        Assert.Equal((await RunAsync(Candidates, missing)).Output, (await RunAsync(Candidates, sentinels)).Output);
    }

    [Fact]
    public async Task Accepted_days_are_used() =>
        Assert.Equal(
            0,
            Total(
                await RunAsync($"forecast --model last-value --accept {Yesterday:R}", Homes.Changed(Yesterday, Yesterday, _ => 0))
            ).Kwh
        );

    [Theory]
    [InlineData("forecast")]
    [InlineData("backtest")]
    public async Task What_excluded_days_read_changes_no_forecast_or_interval(string command)
    {
        (LocalDate early, LocalDate late) = (Yesterday.PlusDays(-20), Yesterday.PlusDays(-3));
        string options =
            $"{command} --model gbm --set trees=10 --exclude {early:R}/{early.PlusDays(2):R} --exclude {late:R} --out {_folder.PathOf("out.csv")}";
        async Task<string> ForecastsAsync(Dataset data)
        {
            Assert.Contains("--exclude leaves out", (await RunAsync(options, data)).Errors);
            return await File.ReadAllTextAsync(_folder.PathOf("out.csv"), TestContext.Current.CancellationToken);
        }

        Assert.Equal(
            await ForecastsAsync(Homes),
            await ForecastsAsync(Homes.Changed(early, early.PlusDays(2), kwh => kwh / 2).Changed(late, late, kwh => kwh / 2))
        );
    }

    [Theory]
    [InlineData("2024-02-10/2024-02-01", "ends before it starts")]
    [InlineData("2024-02-10/", "Give days like")]
    [InlineData("2024-01-01/9999-12-31", "from 1970 to 2099")]
    [InlineData("2024-01-01/2024-12-31", "leaves no readings")]
    public async Task A_period_that_cannot_be_is_refused(string period, string message)
    {
        Outcome outcome = await RunAsync($"forecast --exclude {period}", Homes, exitCode: 2);

        Assert.Contains(message, outcome.Errors);
    }

    private static Dataset[] Bad() =>
        [
            Homes.Changed(Yesterday, Yesterday, _ => 0),
            Homes.Changed(Yesterday, Yesterday, kwh => kwh / 1000),
            Homes.Changed(Yesterday, Yesterday, kwh => kwh * 1000),
            Homes.Changed(Yesterday, Yesterday, kwh => kwh / 1000, meters: 10),
            Homes.WithMeters([
                Homes.Meters[0].Changed((step, kwh) => step < Homes.End - 4 ? kwh : 99999),
                .. Homes.Meters.Skip(1),
            ]),
            Homes.WithLastDayAhead(60),
        ];

    private static (string Origin, double Kwh) Total(Outcome forecast)
    {
        string[][] lines =
        [
            .. forecast.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')),
        ];
        Dictionary<string, string>[] rows =
        [
            .. lines.Where(line => line[0] == Meter.TotalId).Select(line => lines[0].Zip(line).ToDictionary()),
        ];
        return (rows[0]["origin"], rows.Sum(row => double.Parse(row["forecast"], CultureInfo.InvariantCulture)));
    }

    private async Task<Outcome> RunAsync(string command, Dataset data, int exitCode = 0)
    {
        _folder.Write("in.csv", data.ToCsv());
        string[] words = command.Split(' ');
        Outcome outcome = await Processes.RunAsync(Processes.LoadForecast, [words[0], _folder.PathOf("in.csv"), .. words[1..]]);
        Assert.True(outcome.ExitCode == exitCode, outcome.Errors);
        return outcome;
    }
}
