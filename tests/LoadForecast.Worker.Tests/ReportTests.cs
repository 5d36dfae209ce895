using System.Globalization;
using System.Text;
using LoadForecast.Core.Meteorology;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Samples;
using LoadForecast.Evaluation.Analysis;
using LoadForecast.Forecasting.Contract;
using LoadForecast.Formats.Context;
using LoadForecast.Platform.Runs;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace LoadForecast.Worker.Tests;

/// <summary>What the scoring job leaves for a report, and the files that are made from it.</summary>
public class ReportTests : TestPlatform
{
    [Fact]
    public async Task The_downloads_agree_with_what_pandas_makes_of_the_forecasts()
    {
        string python = await Prerequisites.PythonWithPandasAsync();

        // The test period has gaps, the end of a month and a day of 25 hours.
        Dataset data = new SamplePortfolio(Homes: 5, Businesses: 2, new LocalDate(2024, 11, 10), Days: 140)
        {
            IntervalMinutes = 60,
        }.Generate();
        data = data.WithMeters(
            data.Meters.Select((meter, i) => meter.Changed((step, kwh) => step % (40 + i) == 0 ? float.NaN : kwh))
        );
        string attributes = string.Concat(
            data.Meters.Select(meter => $"{meter.Id},{meter.Attributes["segment"]}\n").Prepend("meter_id,segment\n")
        );
        await UploadAsync(data.ToCsv());
        await UploadAsync(attributes, UploadKind.Attributes);
        RunReport report = await ReportAsync("week-mean", "last-week", "empirical-mean");
        using var folder = new TempFolder();
        folder.Write("attributes.csv", attributes);
        async Task DownloadAsync(string file, int? entry, string name)
        {
            await using FileStream target = File.Create(folder.PathOf(name));
            Download download = await Get<RunDownloads>()
                .OpenAsync(Analyst, report.Run.Id, file, entry, level: null, new ImbalancePrices(30, 75), Token);
            await download.WriteAsync(target, Token);
        }

        await Task.WhenAll([
            .. RunDownloads.CsvFiles.Select(csv => DownloadAsync(csv.File, null, csv.File)),
            .. Enumerable.Range(0, 3).Select(entry => DownloadAsync(RunDownloads.ForecastsFile, entry, $"forecasts-{entry}.csv")),
        ]);
        string script = Path.Combine(Processes.Repository, "tests/LoadForecast.Worker.Tests/check_report.py");
        Outcome outcome = await Processes.RunAsync(python, script, folder.Root, "Europe/London");

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.InRange(int.Parse(outcome.Output, CultureInfo.InvariantCulture), 1500, int.MaxValue);
        AssertGainsAreSkills(report);
    }

    [Fact]
    public async Task The_total_and_single_meters_can_have_different_winners_and_the_downloads_follow()
    {
        // Two meters swap a load each week, so last-week errs on both. Their total has a weekly pattern that only it foresees.
        static int Weekly(int hour) => hour / 24 % 7 < 5 ? 2 : 1;
        await UploadAsync(
            Synthetic
                .Hourly(
                    24 * 70,
                    ("a", hour => Weekly(hour) + (hour / 168 % 2 * 10)),
                    ("b", hour => Weekly(hour) + 10 - (hour / 168 % 2 * 10))
                )
                .ToCsv()
        );

        RunReport report = await ReportAsync("week-mean", "last-week");

        Assert.Equal(("last-week", "week-mean"), (report.Winner.Name, report.On(ScoreLevel.Meters).Winner.Name));
        Assert.Equal("last-week", report.View.Ranked[0].Model);
        Assert.StartsWith("Its RMSE on the total is 100.0% below", report.Verdict.Reasons[0]);
        Assert.Contains(report.Verdict.Reasons, reason =>
            reason.StartsWith("If single meters matter more, consider week-mean", StringComparison.Ordinal)
        );
        Assert.StartsWith(
            "Expect last-week to err by about 0.0% on the total. A forecast at gate closure knows less",
            report.Verdict.Expected
        );
        Assert.Matches("^last-week,.*,total,import$", (await LinesAsync(report, "leaderboard.csv"))[1]);
        Assert.Matches("^week-mean,.*,meters,import$", (await LinesAsync(report, "leaderboard.csv", ScoreLevel.Meters))[1]);
    }

    [Fact]
    public async Task Each_lead_has_its_own_scores_and_forecasts()
    {
        // The load rises by 1 kWh a day. With a day's delay, last-value is 2 kWh too low on the first day, and 4 on the third.
        await UploadAsync(Synthetic.Hourly(24 * 40, ("a", hour => 10 + (hour / 24))).ToCsv());
        RunReport report = await ReportAsync(
            new RunRequest(Horizon.Days(3), [new("last-value")]) { IssueTime = new TimeOnly(10, 0), DelayHours = 24 }
        );

        Comparison third = (await Get<RunReports>().CompareAsync(Analyst, report.Run.Id, "a", Token, lead: 2))!;

        Assert.Equal([2, 3, 4], report.Winner.Report.ByLead.Select(lead => lead.Total.Mae));
        Assert.Equal((49, 45), (third.Actual.Values[^1], third.ForecastByEntry.Values.Single().Values.Values[^1]));
        Assert.StartsWith("last-value,total,3,day,120,4,", (await LinesAsync(report, "leads.csv"))[5]);
        Assert.Equal(
            "Each forecast was issued at 10:00 the day before, with readings up to 24 hours before its start; last-value read no weather.",
            report.Verdict.Known
        );

        // The seven test days hold 43 to 49 kWh an hour. Day 1 errs by 2 in 46, and day 3 by 4 in 47.
        Assert.EndsWith("from 4.3% on day 1 to 8.5% on day 3.", report.Verdict.Expected);
        AssertGainsAreSkills(report);
    }

    [Fact]
    public async Task A_verdict_on_recorded_weather_says_so_and_gives_the_error_with_a_forecast()
    {
        // The load follows a temperature that changes at random from day to day.
        var random = new Random(1);
        double[] celsius = [.. Enumerable.Range(0, 80).Select(_ => 20 * random.NextDouble())];
        Dataset data = Synthetic.Hourly(24 * 80, ("a", hour => 30 - celsius[hour / 24]));
        using var weather = new StringWriter();
        WeatherCsv.Write(
            weather,
            new Weather(Synthetic.Series(data.First, 24 * 80, hour => celsius[hour / 24])).Records(data.Calendar.Grid)
        );
        await UploadAsync(data.ToCsv());
        await UploadAsync(weather.ToString(), UploadKind.Weather);

        RunReport report = await ReportAsync("vanilla");

        (double recorded, double simulated) = (
            report.Winner.Report.Total.Wape!.Value,
            report.Winner.Report.WithWeatherForecast!.Total.Wape!.Value
        );
        Assert.InRange(simulated, recorded + 1, 10);
        Assert.EndsWith("and the temperature as recorded afterwards, which no live forecast can know.", report.Verdict.Known);
        Assert.Contains($"With a weather forecast, expect about {simulated:0.0}%: that is simulated", report.Verdict.Expected);
    }

    [Theory]
    [InlineData("last-week week-mean", 140, "Use last-week.", "That lead is real")]
    [InlineData("last-week week-mean", 25, "last-week comes first, but has not proved", "no telling whether that lead is real")]
    [InlineData("last-value", 140, "Stay with week-mean", "The best entry, last-value, has an RMSE on the total")]
    [InlineData("week-mean last-value", 140, "Stay with week-mean", "week-mean leads the runner-up, last-value")]
    [InlineData("week-mean", 140, "week-mean is the mark", "It needs no training")]
    [InlineData("last-week last-week", 140, "Use last-week.", "are level")]
    public async Task The_verdict_says_what_to_use_and_how_sure_that_is(string models, int days, string headline, string reason)
    {
        // An office that closes at weekends, which only last-week foresees.
        var noise = new Random(1);
        await UploadAsync(
            Synthetic
                .Hourly(24 * days, ("office", hour => noise.NextDouble() + (hour / 24 % 7 < 5 && hour % 24 > 8 ? 20 : 2)))
                .ToCsv()
        );

        Verdict verdict = (await ReportAsync(models.Split(' '))).Verdict;

        Assert.StartsWith(headline, verdict.Headline);
        Assert.Contains(verdict.Reasons, sentence => sentence.Contains(reason));
    }

    [Fact]
    public async Task Meters_are_sorted_and_paged_and_a_tie_is_no_win()
    {
        // Each meter jumps by its own size on the test days, and the flat one is forecast perfectly by both entries.
        (string, Func<int, double>) Jumping(int size) => ($"m{size}", hour => hour < 24 * 16 ? 1 : 1 + size);
        await UploadAsync(Synthetic.Hourly(24 * 20, Jumping(2), Jumping(3), Jumping(1), ("flat", _ => 1)).ToCsv());
        RunReport report = await ReportAsync("last-value", "week-mean");
        async Task<string> PageAsync(ResultOrder order, int page)
        {
            Paged<MeterResults> found = await Get<RunMeters>()
                .FindAsync(Analyst, report.Run.Id, new ResultQuery(report.Winner.Entry.Id, "", order, page, 3), Token);
            return $"{found.Paging.Page}/{found.Paging.Pages}: {string.Join(' ', found.Items.Select(meter => meter.Id))}";
        }

        Assert.Equal([("last-value", 3), ("week-mean", 0)], report.Ranked.Select(entry => (entry.Name, entry.Entry.MetersWon)));
        Assert.Equal("1/2: m3 m2 m1", await PageAsync(ResultOrder.LargestError, -5));
        Assert.Equal("2/2: flat", await PageAsync(ResultOrder.SmallestGain, 99));
        Assert.Equal("1/2: flat m1 m2", await PageAsync(ResultOrder.Id, 1));
    }

    [Fact]
    public async Task An_LSTMs_report_has_its_curves_and_cells_and_warns_of_unseen_weather()
    {
        Dataset data = Synthetic.Homes(count: 3, days: 20);
        using var weather = new StringWriter();
        WeatherCsv.Write(
            weather,
            new Weather(data.Weather.Recorded.TemperatureC.Map((step, celsius) => step < data.End - 24 ? celsius : 35)).Records(
                data.Calendar.Grid
            )
        );
        await UploadAsync(data.ToCsv());
        await UploadAsync(weather.ToString(), UploadKind.Weather);

        ScoredEntry entry = (await ReportAsync("lstm epochs=3 patience=0 layers=2 units=5")).Winner;

        Assert.Equal(
            [.. data.Meters.Select(meter => meter.Id), Meter.TotalId],
            entry.Analysis.Curves.Select(curve => curve.Group)
        );
        Assert.All(entry.Analysis.Curves, curve => Assert.Equal([1, 2, 3], curve.Epochs));
        Assert.Equal([5, 5], entry.Analysis.Cells!.Cells.Select(layer => layer.Length));
        Assert.All(entry.Analysis.Cells.Cells.SelectMany(layer => layer), unit =>
            Assert.Equal(24, unit.Where(float.IsFinite).Distinct().Count())
        );
        Assert.Contains("The temperature reaches 35 °C", Assert.Single(entry.Report.Warnings));
    }

    [Fact]
    public async Task A_download_has_a_harmless_name_and_an_unknown_one_is_not_found()
    {
        await UploadAsync(Synthetic.Homes(count: 2, days: 10).ToCsv());
        await IdleAsync();
        Guid id = await Get<RunLauncher>()
            .StartAsync(
                Analyst,
                PortfolioId,
                new RunRequest(Horizon.Day, [new("week-mean")]) { Name = "../\"Été\"; <b>" },
                Token
            );
        await IdleAsync();
        Task<Download> OpenAsync(string file, int? entry = null) =>
            Get<RunDownloads>().OpenAsync(Analyst, id, file, entry, level: null, ImbalancePrices.Example, Token);

        Assert.Equal("été-b-meters.csv", (await OpenAsync("meters.csv")).FileName);
        await Assert.ThrowsAsync<NotFoundException>(() => OpenAsync("other.csv"));
        await Assert.ThrowsAsync<NotFoundException>(() => OpenAsync(RunDownloads.ForecastsFile, entry: 1));
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private static void AssertGainsAreSkills(RunReport report) =>
        Assert.All(Enum.GetValues<ScoreLevel>(), level =>
            Assert.All(report.Ranked, entry =>
                Assert.Equal(entry.Report.On(level).Skill!.Value, entry.OverBaseline(level).Percent, tolerance: 1e-9)
            )
        );

    private async Task<string[]> LinesAsync(RunReport report, string file, ScoreLevel? level = null)
    {
        using var bytes = new MemoryStream();
        Download download = await Get<RunDownloads>()
            .OpenAsync(Analyst, report.Run.Id, file, position: null, level, ImbalancePrices.Example, Token);
        await download.WriteAsync(bytes, Token);
        return Encoding.UTF8.GetString(bytes.ToArray()).Split('\n');
    }

    private async Task<RunReport> ReportAsync(RunRequest request)
    {
        await IdleAsync();
        Guid id = await Get<RunLauncher>().StartAsync(Analyst, PortfolioId, request, Token);
        await IdleAsync();
        return (await Get<RunReports>().ReportAsync(Analyst, id, Token))!;
    }

    private async Task<RunReport> ReportAsync(params string[] entries)
    {
        await IdleAsync();
        Guid id = await StartRunAsync(Horizon.Day, entries);
        await IdleAsync();
        return (await Get<RunReports>().ReportAsync(Analyst, id, Token))!;
    }
}
