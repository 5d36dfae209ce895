using System.Globalization;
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
                .OpenAsync(Analyst, report.Run.Id, file, entry, new ImbalancePrices(30, 75), Token);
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
        Assert.All(report.Ranked, entry =>
            Assert.Equal(entry.Report.Meters.Skill!.Value, entry.OverBaseline.Percent, tolerance: 1e-9)
        );
    }

    [Theory]
    [InlineData("last-week week-mean", 140, "Use last-week.", "That lead is real")]
    [InlineData("last-week week-mean", 25, "last-week comes first, but has not proved", "no telling whether that lead is real")]
    [InlineData("last-value", 140, "Stay with week-mean", "The best entry, last-value, has an RMSE")]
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
            new Weather(data.Weather.Recorded.TemperatureC.Map((step, celsius) => step < data.End - 24 ? celsius : 35)).Records(data.Calendar.Grid)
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
            Get<RunDownloads>().OpenAsync(Analyst, id, file, entry, ImbalancePrices.Example, Token);

        Assert.Equal("été-b-meters.csv", (await OpenAsync("meters.csv")).FileName);
        await Assert.ThrowsAsync<NotFoundException>(() => OpenAsync("other.csv"));
        await Assert.ThrowsAsync<NotFoundException>(() => OpenAsync(RunDownloads.ForecastsFile, entry: 1));
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private async Task<RunReport> ReportAsync(params string[] entries)
    {
        await IdleAsync();
        Guid id = await StartRunAsync(Horizon.Day, entries);
        await IdleAsync();
        return (await Get<RunReports>().ReportAsync(Analyst, id, Token))!;
    }
}
