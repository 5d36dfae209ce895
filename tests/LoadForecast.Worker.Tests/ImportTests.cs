using LoadForecast.Core.Metering;
using LoadForecast.Core.Quality;
using LoadForecast.Core.Readings;
using LoadForecast.Core.Time;
using LoadForecast.Platform.Jobs;
using LoadForecast.Platform.Readings;
using LoadForecast.Platform.Storage;
using LoadForecast.Platform.Tests;
using LoadForecast.Platform.Uploads;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace LoadForecast.Worker.Tests;

public class ImportTests : TestPlatform
{
    // Forty days, so the readings cross into a second month's block.
    private static readonly Dataset Original = Synthetic.Hourly(960, ("a", hour => hour), ("A", _ => -1));

    [Fact]
    public async Task A_later_upload_revises_and_extends_and_the_earlier_version_stays_as_it_was()
    {
        await UploadAsync(Original.ToCsv());
        UploadView revision = await ImportAsync(
            Synthetic
                .Hourly(962, ("a", hour => hour switch
                        {
                            3 => 99,
                            4 => 4,
                            >= 960 => 700,
                            _ => double.NaN,
                        }))
                .ToCsv()
        );

        Assert.Equal("Added 2 readings of 1 meter, and revised 1.", revision.Upload.Outcome);
        Assert.Equal(Original.ToCsv(), (await ReadAsync(1)).ToCsv());
        Assert.Equal(
            Synthetic
                .Hourly(962, ("a", hour => hour switch
                        {
                            3 => 99,
                            >= 960 => 700,
                            _ => hour,
                        }), ("A", hour => hour < 960 ? -1 : double.NaN))
                .ToCsv(),
            (await ReadAsync(2)).ToCsv()
        );
        DataVersion latest = (await LatestAsync())!;
        Assert.Equal((2, 1922, new DateOnly(2024, 2, 17)), (latest.Meters, latest.Readings, latest.LastDay));
    }

    [Fact]
    public async Task The_same_file_twice_makes_no_new_version()
    {
        await UploadAsync(Original.ToCsv());

        Assert.StartsWith("Nothing new", (await ImportAsync(Original.ToCsv())).Upload.Outcome);
        Assert.Equal(1, (await LatestAsync())!.Number);
    }

    [Theory]
    [InlineData("", "upload.csv is empty")]
    [InlineData("meter,timestamp,value\na,2024-01-08T00:00:00Z,5", "unit is unclear")]
    [InlineData("meter_id,timestamp,kwh\na,2024-01-08T00:00:00Z,5\na,2024-01-08T01:00:00Z,x", "line 3, column kwh")]
    [InlineData("meter_id,timestamp,kwh\na,2024-01-08T00:30:00Z,5\na,2024-01-08T01:30:00Z,5", "cannot be made into 60-minute")]
    [InlineData(
        "meter_id,timestamp,kwh\na,2042-01-08T00:00:00Z,5",
        "the readings of 2042-01-08 lie over a year from all the others"
    )]
    public async Task A_bad_file_fails_with_its_cause_and_changes_nothing(string text, string cause)
    {
        await UploadAsync(Original.ToCsv());

        UploadView bad = await ImportAsync(text);

        Assert.Equal(JobState.Failed, bad.Job.State);
        Assert.Contains(cause, bad.Job.Error);
        Assert.Equal(Original.ToCsv(), (await ReadAsync((await LatestAsync())!.Number)).ToCsv());
    }

    [Fact]
    public async Task Segments_staged_by_another_attempt_never_show()
    {
        UploadView upload = await ImportAsync(Original.ToCsv());
        await using PlatformDb db = Open();
        (var earlier, TimeGrid grid) = (new ImportAttempt(upload.Job.Id, upload.Job.Attempt - 1), Original.Calendar.Grid);
        var ghost = new MeterReadings("ghost", grid, [Register.Of(Channel.Import, "", Original.First, [99], [])]);
        db.AddRange(
            Segment.Of(
                PortfolioId,
                [Layer.Of(0, 1, Channel.Import, new StepRange(Original.First, Original.First + 1), ghost)],
                UtcMonth.Of(Original.First, grid),
                earlier
            ),
            new RosterEntry
            {
                PortfolioId = PortfolioId,
                MeterId = ghost.Id,
                Number = 0,
                JobId = earlier.JobId,
                Attempt = earlier.Attempt,
            }
        );
        await db.SaveChangesAsync(Token);

        Assert.Equal(Original.ToCsv(), (await ReadAsync(1)).ToCsv());
    }

    [Fact]
    public async Task Weather_holidays_and_attributes_come_in_any_order_and_later_ones_win()
    {
        await UploadAsync("timestamp,temperature_c\n2024-01-08T00:00:00Z,1\n2024-01-08T02:00:00Z,3", UploadKind.Weather);
        await UploadAsync("meter_id,tariff,region\na,flat,north", UploadKind.Attributes);
        await UploadAsync(Original.ToCsv());
        await UploadAsync("timestamp,temperature_c\n2024-01-08T02:00:00Z,5", UploadKind.Weather);
        await UploadAsync("meter_id,tariff\na,peak", UploadKind.Attributes);
        await ImportAsync("date\n2024-01-09", UploadKind.Holidays);

        Dataset data = await ReadAsync(6);

        Assert.Equal([1, 3, 5], data.Weather.Recorded.TemperatureC.Values.ToArray());
        Assert.Equal([new LocalDate(2024, 1, 9)], data.Calendar.Holidays);
        Assert.Equal(Synthetic.Settings("tariff=peak region=north"), data.Meters.Single(meter => meter.Id == "a").Attributes);
    }

    [Fact]
    public async Task A_weather_upload_reports_the_gaps_that_all_the_weather_leaves()
    {
        async Task<string?> WarningAsync(params string[] days) =>
            (await ImportAsync($"timestamp,temperature_c\n{string.Concat(days.Select(day => $"{day},5\n"))}", UploadKind.Weather))
                .Upload
                .Warning;

        Assert.Contains("1 gap: 2024-01-09 00:00 to 2024-01-10 00:00 (1 day)", await WarningAsync("2024-01-08", "2024-01-10"));
        await UploadAsync(Synthetic.Hourly(96, ("a", hour => hour)).ToCsv());
        Assert.Contains("1 gap: 2024-01-11 00:00 to 2024-01-12 00:00 (1 day, after it ends)", await WarningAsync("2024-01-09"));
        Assert.Null(await WarningAsync("2024-01-11"));
        Assert.Equal(96, (await ReadAsync(4)).Weather.Recorded.TemperatureC.CountMeasured());
    }

    [Fact]
    public async Task A_regions_holidays_are_added_to_the_uploaded_ones()
    {
        await UploadAsync(Original.ToCsv());
        await ImportAsync("date\n2024-01-09", UploadKind.Holidays);

        Dataset data = await ReadAsync(2, "US");

        Assert.Equal(
            [1, 9, 15],
            data.Calendar.Holidays.Where(day => day is { Year: 2024, Month: 1 }).Select(day => day.Day).Order()
        );
    }

    protected override void Configure(IServiceCollection services) => services.AddEmbeddedWorker();

    private async Task<UploadView> ImportAsync(string text, UploadKind kind = UploadKind.Readings)
    {
        await UploadAsync(text, kind);
        await IdleAsync();
        return (await Get<UploadInbox>().ListAsync(Analyst, PortfolioId, Token))[0];
    }

    private async Task<DataVersion?> LatestAsync()
    {
        await using PlatformDb db = Open();
        return await db.LatestVersionAsync(PortfolioId, Token);
    }

    private async Task<Dataset> ReadAsync(int version, string? holidayRegion = null)
    {
        await using PlatformDb db = Open();
        return await db.ReadDatasetAsync(PortfolioId, version, holidayRegion, Token);
    }
}
